/** Writes records and values as their descriptions say. */
import { formatHex } from '../../binary/hex';
import {
  isTableShape,
  recordOf,
  type AnyRecord,
  type Field,
  type RecordShape,
  type Shape,
  type VariantsShape,
} from '../../description';
import type { MessagePart } from '../../layout/model';
import type { Entry, Section } from './document';
import { hexBytes, inlineList, inlineTable, list, part, text } from './values';

/** Adds a table for a key to name, and returns the name that it got. */
export type AddTable = (section: Section, key: string) => string;

/** Gives a field's entries in place of the `usual` ones, for a field that a file spells in a way of its own. */
type Spelling = (usual: Entry[]) => Entry[];

function isLeftOut(field: Field, value: unknown, terse = false): boolean {
  if (value === undefined) return true;
  const isNothing = value === false || (Array.isArray(value) && value.length === 0);
  return (
    'default' in field && (terse || isNothing) && JSON.stringify(value) === JSON.stringify(field.default)
  );
}

export class RecordWriter {
  constructor(
    /** By the record's name and the field's, as in `layout.code`. */
    private readonly spellings: Readonly<Record<string, Spelling | undefined>> = {},
    private readonly addTable?: AddTable,
  ) {}

  entries(shape: RecordShape | VariantsShape, values: AnyRecord): Entry[] {
    const record = recordOf(shape, values);
    const hasKind = shape.kind === 'variants' && shape.usual !== values.kind;
    const entries = Object.entries(record.fields).flatMap(([name, field]) => {
      const usual = isLeftOut(field, values[name], record.terse) ? [] : this.field(field, values[name]);
      return this.spellings[`${record.name}.${name}`]?.(usual) ?? usual;
    });
    return hasKind ? [{ key: 'kind', value: text(record.name) }, ...entries] : entries;
  }

  private field({ key, type }: Field, value: unknown): Entry[] {
    if (isTableShape(type) && type.flat) return this.entries(type, value as AnyRecord);
    return key === undefined ? [] : [{ key, value: this.value(type, value, key) }];
  }

  /** A list within a list stays on `oneLine`. */
  value(shape: Shape, value: unknown, key: string, oneLine = false): string {
    switch (shape.kind) {
      case 'integer':
        return shape.hex ? formatHex(value as number) : String(value);
      case 'flag':
      case 'text':
      case 'choice':
        return typeof value === 'string' ? text(value) : String(value);
      case 'words':
        return text((value as string[]).join(' '));
      case 'bytes':
      case 'mask':
        return typeof value === 'string' ? text(value) : hexBytes(value as ArrayLike<number>);
      case 'range':
        return part(value as MessagePart);
      case 'pair':
      case 'list': {
        const items = (value as unknown[]).map((item) => this.value(shape.item, item, key, true));
        return oneLine || shape.kind === 'pair' ? inlineList(items) : list(items, shape.perRow);
      }
      case 'record':
      case 'variants': {
        const table = shape.nameTable?.(value as never);
        const entries = this.entries(shape, value as AnyRecord);
        if (table !== undefined && this.addTable)
          return text(this.addTable({ kind: shape.name, table, entries }, key));
        return inlineTable(Object.fromEntries(entries.map((entry) => [entry.key, entry.value])));
      }
    }
  }
}
