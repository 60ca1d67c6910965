/** Ties what the model's checks find to the keys that it came from. */
import type { Problem } from '../../layout/check';
import type { Finding } from '../diagnostics';
import type { Key } from '../keys';
import type { Reading } from './config';
import type { Table } from './table';

const FIELD_KEYS: Readonly<Record<Problem['field'], readonly Key[]>> = {
  partitions: ['partitions'],
  name: ['layout_name'],
  geometry: ['pagesize'],
  code: ['ecc_algorithm'],
  codewords: ['ecc_protected_data', 'ecc'],
  messageOrder: ['data_bit_order'],
  parityOrder: ['ecc_bit_order'],
  invertMessage: ['data_inverted'],
  invertParity: ['ecc_inverted'],
  parityShift: ['ecc_shift', 'left_shift_ecc_buf'],
  parityMask: ['ecc_mask'],
  user: ['user_data'],
  spare: ['spare_data'],
  swaps: ['byte_swaps'],
  scrambler: ['scrambler'],
  erasedThreshold: ['erased_threshold'],
  erasedIgnores: ['erased_ignores'],
  marker: ['bad_block_marker'],
  badBlockTable: ['bad_block_table'],
  etfs: ['etfs'],
  strict: ['ecc_strict'],
};

const PART_KEYS = { message: 'ecc_protected_data', parity: 'ecc', code: 'codeword_algorithms' } as const;

/** Where one field of the model takes several keys, the first of these words in a message tells which. */
const KEY_WORDS: readonly (readonly [RegExp, readonly Key[]])[] = [
  [/^The OOB size/, ['oobsize']],
  [/pages per block/, ['block_pages', 'pages_per_block']],
  [/start block/, ['startblock']],
  [/ends at block/, ['endblock']],
  [/^The polynomial/, ['poly']],
  [/strength t|Lower t/, ['t']],
  [/first root/, ['first_root']],
  [/Hamming step/, ['step']],
  [/Hamming (code|parity)/, ['bits']],
  [/whole rows/, ['row_length', 'key_file', 'key']],
  [/width/, ['width']],
  [/tap mask/, ['taps']],
  [/seed/, ['seeds']],
  [/scrambler's/, ['streams']],
];

const NAMES_A_TABLE: readonly Problem['field'][] = ['code', 'scrambler'];

function owningTable({ layout, partition }: Problem, reading: Reading): Table | undefined {
  if (partition !== undefined) return reading.partitionTables.get(partition);
  return layout === undefined ? undefined : reading.layoutTables.get(layout);
}

export function placeProblem(problem: Problem, reading: Reading): Finding {
  const { severity, field, part, codeword, message } = problem;
  const owner = owningTable(problem, reading) ?? reading.tables.top;
  const find = (table: Table, keys: readonly Key[]) => keys.map((key) => table.optional(key)).find(Boolean);
  const value = find(owner, part ? [PART_KEYS[part]] : FIELD_KEYS[field]);

  const isNamed = value && severity === 'error' && NAMES_A_TABLE.includes(field);
  const keys = KEY_WORDS.find(([words]) => words.test(message))?.[1] ?? [];
  const culprit = find(isNamed ? reading.tables.resolve(value) : owner, keys) ?? value;
  if (!culprit) {
    return { severity, path: owner.path, message: owner.name ? `[${owner.name}] ${message}` : message };
  }
  const path = codeword === undefined ? culprit.path : [...culprit.path, codeword];
  return { severity, path, message: `${culprit.label}: ${message}` };
}
