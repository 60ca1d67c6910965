/** Ties what the model's checks find to the keys that it came from. */
import { isTableShape, type Field, type RecordShape, type Shape } from '../../description';
import type { Problem } from '../../layout/check';
import { CONFIG, LAYOUT, PARTITION } from '../../layout/model';
import type { Finding, Path } from '../diagnostics';
import { CODEWORD_KEYS } from '../keys';
import type { Reading } from './config';
import { isTable } from './syntax';
import type { Table } from './table';
import type { Tables } from './tables';
import type { Value } from './value';

/** Where else a field of the model may come from. */
const OTHER_KEYS: Readonly<Record<string, string | undefined>> = {
  parityShift: 'left_shift_ecc_buf',
  spareFields: 'etfs',
};

function fieldNamed(shape: Shape, name: string): Field | undefined {
  if (shape.kind === 'record') return shape.fields[name];
  if (shape.kind !== 'variants') return undefined;
  return Object.values(shape.options).find(({ fields }) => name in fields)?.fields[name];
}

/** The last value in the file on the way to a field of the model. */
function valueAt(tables: Tables, table: Table, shape: Shape, [step, ...rest]: Path): Value | undefined {
  const name = String(step);
  const field = fieldNamed(shape, name);
  if (!field) return undefined;
  if (isTableShape(field.type) && field.type.flat) return valueAt(tables, table, field.type, rest);
  const value = [field.alias, field.key ?? name, OTHER_KEYS[name]].flatMap(
    (key) => (key && table.optional(key)) || [],
  )[0];
  const namesTable = value && isTableShape(field.type) && rest.length > 0;
  return (namesTable && valueAt(tables, tables.resolve(value), field.type, rest)) || value;
}

/** A codeword's fields stand under a key each, as an item of its list. */
function placeInCodewords(table: Table, [, index, part]: Path): Pick<Value, 'path' | 'label'> | undefined {
  const keys = Object.entries(CODEWORD_KEYS).filter(([name]) => name === (part ?? name));
  const value = keys.flatMap(([, key]) => table.optional(key) ?? [])[0];
  if (!value || typeof index !== 'number') return value;
  return { label: value.label, path: [...value.path, isTable(value.raw) ? String(index + 1) : index] };
}

function ownerOf({ layout, partition }: Problem, reading: Reading): [Table | undefined, RecordShape] {
  if (partition !== undefined) return [reading.partitionTables.get(partition), PARTITION];
  return layout === undefined ? [undefined, CONFIG] : [reading.layoutTables.get(layout), LAYOUT];
}

export function placeProblem(problem: Problem, reading: Reading): Finding {
  const { severity, path, message } = problem;
  const [owner = reading.tables.top, shape] = ownerOf(problem, reading);
  const place =
    path[0] === 'codewords' ? placeInCodewords(owner, path) : valueAt(reading.tables, owner, shape, path);
  if (place) return { severity, path: place.path, message: `${place.label}: ${message}` };
  return { severity, path: owner.path, message: owner.name ? `[${owner.name}] ${message}` : message };
}
