/** Reads tables and values as their descriptions say. */
import {
  fixedBound,
  isTableShape,
  type AnyRecord,
  type Field,
  type RecordShape,
  type Shape,
  type ValueOf,
  type VariantsShape,
} from '../../description';
import { quoted } from '../diagnostics';
import { isRequired, KEYS, tableKinds } from '../keys';
import { readGroups, readMessagePart, readRange, readRanges } from './ranges';
import { isTruthy, readTruth } from './bit-rules';
import type { Table } from './table';
import type { Tables } from './tables';
import type { Value } from './value';

type TableShape = RecordShape | VariantsShape;

/** Supplies the fields of a record that no key of their own gives. `values` are those that one did give. */
export type Completion = (table: Table, values: never) => object;

/** Without a `kind`, a table is of the first kind, unless it has a key for a scrambler. */
function kindOf(shape: TableShape, table: Table): string {
  const names = tableKinds(shape).map(({ name }) => name);
  if (names.length === 1) return names[0];
  const isKeyed = names.includes('xor') && (table.optional('key') ?? table.optional('key_file'));
  return table.optional('kind')?.choice(names) ?? (isKeyed ? 'xor' : names[0]);
}

function readMask(words: readonly string[], value: Value): unknown {
  const word = words.find((each) => each === String(value.raw).toLowerCase());
  return word ?? [...value.hexBytes(`${words.map(quoted).join(', ')} or hex bytes such as "2813CC3996AC7F"`)];
}

function readWords(pattern: RegExp, advice: string, value: Value): string[] {
  return (value.text().match(/\S+/g) ?? []).map((word) =>
    pattern.exec(word)?.[0] === word ? word : value.refuse(`holds ${quoted(word)}. ${advice}`),
  );
}

export class RecordReader {
  /** A table is read once, however many values name it. */
  private readonly results = new Map<TableShape, Map<Table, unknown>>();

  constructor(
    readonly tables: Tables,
    private readonly completions: Readonly<Record<string, Completion | undefined>>,
  ) {}

  table<Of extends TableShape>(shape: Of, table: Table): ValueOf<Of> {
    const results = this.results.get(shape) ?? new Map<Table, unknown>();
    this.results.set(shape, results);
    if (!results.has(table)) {
      const kind = kindOf(shape, table);
      results.set(table, this.record(shape, table.expect(KEYS[kind]), kind));
    }
    return results.get(table) as ValueOf<Of>;
  }

  private record(shape: TableShape, table: Table, tableKind: string): AnyRecord {
    if (shape.kind === 'variants') {
      const [[kind, option]] = Object.entries(shape.options).filter(([, { name }]) => name === tableKind);
      return { kind, ...this.record(option, table, tableKind) };
    }
    const entries = Object.entries(shape.fields).map(([name, field]) => [
      name,
      this.field(field, table, tableKind),
    ]);
    const values = Object.fromEntries(entries.filter(([, value]) => value !== undefined));
    return { ...values, ...this.completions[shape.name]?.(table, values as never) };
  }

  private field(field: Field, table: Table, tableKind: string): unknown {
    const { key, alias, type } = field;
    if (isTableShape(type) && type.flat) {
      const isGiven = tableKinds(type).some(({ keys }) => keys.some((each) => table.optional(each.key)));
      return isGiven || !field.optional ? this.record(type, table, tableKind) : undefined;
    }
    if (key === undefined) return undefined;
    const value = table.optional(alias ?? key) ?? table.optional(key);
    if (!value) return isRequired(field) ? table.refuseMissing(key, field.example) : field.default;
    // nandtool takes `false`, `[]` and `{}` to mean that a key names no table.
    return isTableShape(type) && !isTruthy(value.raw) ? undefined : this.value(type, value);
  }

  private value(shape: Shape, value: Value): unknown {
    switch (shape.kind) {
      case 'integer':
        // The layout's checks hold it against its bounds, and say more of why.
        return value.integer(Math.min(0, fixedBound(shape.bounds.least) ?? -Infinity));
      case 'flag':
        return shape.lenient ? readTruth(this.tables.top, value) : value.boolean();
      case 'text':
        return value.text();
      case 'choice':
        return value.choice(shape.choices);
      case 'words':
        return readWords(shape.pattern, shape.advice, value);
      case 'bytes':
        return value.hexBytes();
      case 'mask':
        return readMask(shape.words, value);
      case 'range':
        return shape.orFill ? readMessagePart(value) : readRange(value);
      case 'pair':
        return value.pair(shape.example);
      case 'list':
        if (shape.item.kind === 'range') return readRanges(value);
        if (shape.item.kind === 'list') return readGroups(value, 'stream', readRange);
        return value.list().map((item) => this.value(shape.item, item));
      case 'record':
      case 'variants':
        return this.table(shape, this.tables.resolve(value));
    }
  }
}
