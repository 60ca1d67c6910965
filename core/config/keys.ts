/** The keys of each kind of table: those that the model's description gives, and those that only a file has. */
import {
  choice,
  flag,
  integer,
  isTableShape,
  list,
  text,
  type Field,
  type RecordShape,
  type Shape,
  type VariantsShape,
} from '../description';
import { CODEWORD, CONFIG, LAYOUT, PARTITION } from '../layout/model';
import { ETFS } from './etfs';
import { BIT_KEYS, NANDTOOL_SHIFT } from './nandtool-keys';

export const FORMAT_VERSION = 1;

export interface KeyField extends Field {
  readonly key: string;
  /** The value is a table, with numbers as its keys and values of this type. */
  readonly numbered?: boolean;
}

const { message, parity, code } = CODEWORD.fields;

/** The keys that list one field of all codewords. */
export const CODEWORD_KEYS = {
  message: 'ecc_protected_data',
  parity: 'ecc',
  code: 'codeword_algorithms',
} as const;

const optional = (key: string, type: Shape, about: string): KeyField => ({
  key,
  type,
  about,
  optional: true,
});

const NANDTOOL_SWITCHES = Object.entries(BIT_KEYS).flatMap(([part, keys]) => [
  optional(keys.nandtoolReverses, flag(), `As in nandtool, this REVERSES the bits of each ${part} byte.`),
  optional(keys.nandtoolInverts, flag(), `As in nandtool, this INVERTS the bits of each ${part} byte.`),
]);

/** Keys that are no field of the model. The reader and the writer translate them by hand. */
const FILE_KEYS: Readonly<Record<string, readonly KeyField[] | undefined>> = {
  top: [
    {
      ...optional('format_version', integer('version', 1, FORMAT_VERSION), 'The version of this format.'),
      harmless: true,
    },
    { key: 'partitions', type: list(text()), about: 'The tables of the partitions to read.' },
    {
      ...optional('layouts', list(text()), 'The tables of all layouts, where some are in no partition.'),
      harmless: true,
    },
  ],
  partition: [{ key: 'layout', type: LAYOUT, about: 'The table of its layout.' }],
  layout: [
    optional(CODEWORD_KEYS.message, list(message.type), `A list for each codeword. ${message.about}`),
    optional(CODEWORD_KEYS.parity, list(parity.type), `A list for each codeword. ${parity.about}`),
    {
      ...optional(CODEWORD_KEYS.code, code.type, `By a codeword's number from 1. ${code.about}`),
      numbered: true,
    },
    optional(
      'left_shift_ecc_buf',
      choice(0, NANDTOOL_SHIFT),
      'As in nandtool, 4 padding bits before the parity.',
    ),
    ...NANDTOOL_SWITCHES,
    optional('etfs', ETFS, 'The transaction of a QNX ETFS, which follows each exported page.'),
  ],
};

/** One kind of table. A shape with variants has a kind for each. */
export interface TableKind {
  readonly name: string;
  readonly keys: readonly KeyField[];
}

function keysOfField(field: Field): KeyField[] {
  const { key, alias } = field;
  if (key === undefined) return [];
  return [{ ...field, key }, ...(alias ? [{ ...field, key: alias, alias: key }] : [])];
}

export function tableKinds(shape: RecordShape | VariantsShape): TableKind[] {
  if (shape.kind === 'variants') {
    return Object.values(shape.options).map((option) => {
      const kind = optional('kind', choice(option.name), `The kind of ${shape.name}.`);
      return { name: option.name, keys: [kind, ...tableKinds(option)[0].keys] };
    });
  }
  let kinds: TableKind[] = [{ name: shape.name, keys: FILE_KEYS[shape.name] ?? [] }];
  for (const field of Object.values(shape.fields)) {
    const { type } = field;
    const parts =
      isTableShape(type) && type.flat ? tableKinds(type) : [{ name: '', keys: keysOfField(field) }];
    kinds = kinds.flatMap(({ name, keys }) =>
      parts.map((part) => ({ name: parts.length > 1 ? part.name : name, keys: [...keys, ...part.keys] })),
    );
  }
  return kinds;
}

/** The shapes of all tables that the keys of `shape` lead to, itself included. */
function reachedFrom(shape: Shape, found: Set<RecordShape | VariantsShape>): typeof found {
  if (shape.kind === 'list') return reachedFrom(shape.item, found);
  if (!isTableShape(shape) || found.has(shape)) return found;
  found.add(shape);
  for (const { type } of tableKinds(shape).flatMap(({ keys }) => keys)) reachedFrom(type, found);
  return found;
}

/** Of the tables that can stand in a file under a name of the user's. */
export const TABLE_SHAPES = [...reachedFrom(PARTITION, new Set())];

/** Every key of the format, by the kind of table that it belongs in. */
export const KEYS: Readonly<Record<string, readonly KeyField[]>> = Object.fromEntries(
  [CONFIG, ...TABLE_SHAPES].flatMap(tableKinds).map(({ name, keys }) => [name, keys]),
);

export function isRequired(field: Field): boolean {
  return !field.optional && !field.derived && !('default' in field);
}
