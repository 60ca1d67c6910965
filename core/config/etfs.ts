/**
 * nandtool's `etfs` table places the four fields of a transaction of QNX's ETFS, which follows each exported page.
 * The model knows them only as spare fields.
 */
import { record, type Described, type ValueOf } from '../description';
import type { Geometry, Range, SpareField } from '../layout/model';
import { byteRange } from '../layout/ranges';

const RANGE: Described<Range> = { kind: 'range', label: "field's" };

export const ETFS = record(
  { name: 'etfs', nameTable: () => 'etfs_transaction' },
  {
    fid: { key: 'fid', type: RANGE, example: '[2060, 2062]', about: 'The file id.' },
    cluster: { key: 'cluster', type: RANGE, example: '[2056, 2060]', about: "The page's place in its file." },
    nclusters: { key: 'nclusters', type: RANGE, example: '[2050, 2052]', about: 'The number of clusters.' },
    sequence: { key: 'sequence', type: RANGE, example: '[2052, 2056]', about: "The transaction's number." },
  },
);

export type Transaction = ValueOf<typeof ETFS>;

/** The zero bytes after each field, in the order of the export. */
const PADDING = { fid: 2, cluster: 0, nclusters: 2, sequence: 0 };
const NAMES = Object.keys(PADDING) as (keyof Transaction)[];

export function fieldsOfTransaction(transaction: Transaction): SpareField[] {
  return NAMES.map((name) => ({ name, ranges: [transaction[name]], exported: true, padding: PADDING[name] }));
}

/** Spare fields as the transaction that they begin with, if they do, and the others. */
export function splitTransaction(fields: readonly SpareField[]): {
  transaction?: Transaction;
  others: readonly SpareField[];
} {
  const transaction = Object.fromEntries(
    NAMES.map((name, index) => [name, fields[index]?.ranges[0]]),
  ) as Transaction;
  const isWhole =
    NAMES.every((name) => transaction[name]) &&
    fieldsOfTransaction(transaction).every((field, index) => isSame(field, fields[index]));
  return isWhole ? { transaction, others: fields.slice(NAMES.length) } : { others: fields };
}

function isSame(a: SpareField, b: SpareField): boolean {
  const spelled = (field: SpareField) => JSON.stringify(Object.entries(field).sort());
  return spelled(a) === spelled(b);
}

/** Sets of fields that a user can start from, placed one after another behind the bad-block marker. */
export const FIELD_SETS = [
  {
    label: 'QNX ETFS transaction',
    fieldsFor({ pageSize, oobSize }: Geometry): SpareField[] {
      const start = Math.max(0, Math.min(pageSize, pageSize + oobSize - 14));
      const at = (from: number, to: number) => byteRange(start + from, start + to);
      return fieldsOfTransaction({
        fid: at(2, 4),
        cluster: at(4, 8),
        nclusters: at(8, 10),
        sequence: at(10, 14),
      });
    },
  },
];
