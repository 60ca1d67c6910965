/** Builds descriptions: see `types.ts`. */
import type {
  AnyRecord,
  Bound,
  Bounds,
  Fields,
  Flattened,
  Holding,
  RecordShape,
  Shape,
  Storage,
  ValueOf,
  ValuesOf,
  VariantsShape,
} from './types';

export type * from './types';

export type Described<Value> = Shape & Holding<Value>;

export const within = (label: string, least: Bound, most: Bound = Infinity): Bounds => ({
  label,
  least,
  most,
});

export function integer(label: string, least: Bound = 0, most?: Bound): Described<number> {
  return { kind: 'integer', bounds: within(label, least, most) };
}

/** An integer that is written in hex. */
export function bitPattern(label: string, least: Bound = 0, most?: Bound): Described<number> {
  return { kind: 'integer', bounds: within(label, least, most), hex: true };
}

export const flag = ({ lenient = false } = {}): Described<boolean> => ({ kind: 'flag', lenient });

export const text = (bounds?: Bounds): Described<string> => ({ kind: 'text', bounds });

export function choice<const Value extends string | number>(...choices: Value[]): Described<Value> {
  return { kind: 'choice', choices };
}

export function pair<Value>(item: Described<Value>, example: string): Described<readonly [Value, Value]> {
  return { kind: 'pair', item, example };
}

export function list<Item extends Shape>(
  item: Item,
  options: { bounds?: Bounds; perRow?: number } = {},
): Described<readonly ValueOf<Item>[]> {
  return { kind: 'list', item, ...options };
}

export function record<const Of extends Fields>(
  storage: Storage,
  fields: Of,
): RecordShape & Holding<ValuesOf<Of>> {
  return { kind: 'record', ...storage, fields };
}

type OneOf<Options> = {
  [Kind in keyof Options]: Flattened<{ readonly kind: Kind } & ValueOf<Options[Kind]>>;
}[keyof Options];

export function variants<Options extends VariantsShape['options']>(
  storage: Storage & Pick<VariantsShape, 'usual'>,
  options: Options,
): VariantsShape & Holding<OneOf<Options>> {
  return { kind: 'variants', ...storage, options };
}

export function isTableShape(shape: Shape): shape is RecordShape | VariantsShape {
  return shape.kind === 'record' || shape.kind === 'variants';
}

/** The record that describes a value: for variants, the option of its kind. */
export function recordOf(shape: RecordShape | VariantsShape, value: AnyRecord): RecordShape {
  return shape.kind === 'record' ? shape : shape.options[String(value.kind)];
}

export function defaultsOf({ fields }: RecordShape): AnyRecord {
  const withDefaults = Object.entries(fields).filter(([, field]) => 'default' in field);
  return Object.fromEntries(withDefaults.map(([name, field]) => [name, field.default]));
}

/** A bound as far as it is known without a layout. */
export function fixedBound(bound: Bound): number | undefined {
  return typeof bound === 'number' && Number.isFinite(bound) ? bound : undefined;
}
