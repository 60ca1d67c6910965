/** The shape of a config as it crosses from one process to another. Whether it makes sense is for the checks to say. */
import * as z from 'zod';
import { fixedBound, type RecordShape, type Shape, type ValueOf } from '../description';
import { rawPageSize } from '../layout/layout';
import { CONFIG, FORM, GEOMETRY, LAYOUT, type Geometry } from '../layout/model';
import { LIMITS } from '../limits';

export const bytes = (most: number) => z.instanceof(Uint8Array).refine(({ length }) => length <= most);

const text = z.string().max(LIMITS.configBytes);
const range = z.strictObject({ start: z.int(), end: z.int() });
const fill = z.strictObject({ fill: z.int(), bytes: z.int() });

function fieldsOf({ fields }: RecordShape, bounded = false): Record<string, z.ZodType> {
  return Object.fromEntries(
    Object.entries(fields).map(([name, { type, optional }]) => {
      const schema = schemaOf(type, bounded);
      return [name, optional ? schema.optional() : schema];
    }),
  );
}

/** Numbers are `bounded` only where memory is set aside by them before any check has run. */
function schemaOf(shape: Shape, bounded = false): z.ZodType {
  switch (shape.kind) {
    case 'integer': {
      const [least = -Infinity, most = Infinity] = [shape.bounds.least, shape.bounds.most].map(fixedBound);
      return bounded ? z.int().min(least).max(most) : z.int();
    }
    case 'flag':
      return z.boolean();
    case 'text':
      return text;
    case 'choice':
      return z.literal(shape.choices);
    case 'words':
      return z
        .array(text.refine((word) => shape.pattern.exec(word)?.[0] === word))
        .max(LIMITS.rangesPerLayout);
    case 'bytes':
      return bytes(shape.most);
    case 'mask':
      return z.union([z.literal(shape.words), z.array(z.int()).max(LIMITS.configBytes)]);
    case 'range':
      return shape.orFill ? z.union([range, fill]) : range;
    case 'pair':
      return z.array(schemaOf(shape.item)).length(2);
    case 'list':
      return z
        .array(schemaOf(shape.item))
        .max(shape.item.kind === 'integer' ? LIMITS.configBytes : LIMITS.rangesPerLayout);
    case 'record':
      if (shape === GEOMETRY) return geometry;
      return z.strictObject(fieldsOf(shape, shape === FORM));
    case 'variants':
      return z.union(
        Object.entries(shape.options).map(([kind, option]) =>
          z.strictObject({ kind: z.literal(kind), ...fieldsOf(option) }),
        ),
      );
  }
}

const sizes = z.strictObject(fieldsOf(GEOMETRY, true) as Record<keyof Geometry, z.ZodInt>);

export const pageSizes = sizes.omit({ pagesPerBlock: true });
export const geometry: z.ZodType<Geometry> = sizes.refine(
  (given) => rawPageSize(given) <= LIMITS.rawPageSize,
);
export const layout = schemaOf(LAYOUT) as z.ZodType<ValueOf<typeof LAYOUT>>;
export const config = schemaOf(CONFIG) as z.ZodType<ValueOf<typeof CONFIG>>;
