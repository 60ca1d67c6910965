/** The fields of a layout that no single key gives. */
import { codeOf } from '../../layout/layout';
import { CODE, type Code, type Codeword, type Layout } from '../../layout/model';
import { quoted } from '../diagnostics';
import { ETFS, fieldsOfTransaction } from '../etfs';
import { isTruthy, readBitRules } from './bit-rules';
import { readGroups, readMessagePart, readRange } from './ranges';
import type { RecordReader } from './records';
import { isTable } from './syntax';
import type { Table } from './table';
import type { Value } from './value';

/** nandtool takes `false`, `[]` and `{}` to mean that a key is not set. */
function ifSet(table: Table, key: string): Value | undefined {
  const value = table.optional(key);
  return value && isTruthy(value.raw) ? value : undefined;
}

/** Pairs messages with parities as far as the shorter list goes, as nandtool does. */
function readCodewords(table: Table): Codeword[] {
  const messageLists = ifSet(table, 'ecc_protected_data');
  const parityLists = ifSet(table, 'ecc');
  const messages = messageLists ? readGroups(messageLists, 'codeword', readMessagePart) : [];
  const parities = parityLists ? readGroups(parityLists, 'codeword', readRange) : [];
  // With one list missing, the other is kept, so that the window can show what there is.
  const count = Math.min(messages.length, parities.length) || Math.max(messages.length, parities.length);
  if (count < Math.max(messages.length, parities.length)) {
    const message =
      `${table.label('ecc_protected_data')} lists ${messages.length} codewords and ecc lists ` +
      `${parities.length}, so only the first ${count} are corrected. Give both the same number.`;
    table.report('warning', table.pathOf(['ecc', 'ecc_protected_data']), message);
  }
  return Array.from({ length: count }, (_, index) => ({
    message: messages[index] ?? [],
    parity: parities[index] ?? [],
  }));
}

const CODE_KEYS = ['ecc_algorithm', 'ecc_protected_data', 'ecc'] as const;

/** Some of the keys that make a code would correct nothing, unnoticed. `ecc_algorithm = false` says so on purpose. */
export function checkCodeKeys(table: Table, layout: Layout): void {
  const given = CODE_KEYS.filter((key) => ifSet(table, key));
  const lacksCode = layout.codewords.some((codeword) => !codeOf(layout, codeword));
  const missing = CODE_KEYS.filter((key) => !given.includes(key) && (key !== 'ecc_algorithm' || lacksCode));
  const isOff = table.optional('ecc_algorithm') && !given.includes('ecc_algorithm');
  if (isOff || given.length === 0 || missing.length === 0) return;
  const message =
    `${table.label(given[0])} corrects nothing without ${missing.join(' and ')}. ` +
    `Add ${missing.length > 1 ? 'them' : 'it'}, or write ecc_algorithm = false to read without correction.`;
  table.report('incomplete', table.pathOf(given), message);
}

function withOwnCodes(reader: RecordReader, codewords: Codeword[], value: Value | undefined): Codeword[] {
  if (!value) return codewords;
  if (!isTable(value.raw)) value.mustBe('codeword numbers with their codes, such as { 5 = "bch4" }');
  const table = reader.tables.resolve(value);
  const codes = new Map<number, Code>();
  for (const number of Object.keys(table.values)) {
    if (!/^[1-9]\d*$/.test(number) || Number(number) > codewords.length) {
      value.refuse(`names codeword ${quoted(number)}. Use a number from 1 to ${codewords.length}.`);
    }
    codes.set(Number(number) - 1, reader.table(CODE, reader.tables.resolve(table.at(number))));
  }
  return codewords.map((codeword, index) =>
    codes.has(index) ? { ...codeword, code: codes.get(index) } : codeword,
  );
}

/** `given` holds what the layout's regular keys say. */
export function completeLayout(reader: RecordReader, table: Table, given: Layout): Partial<Layout> {
  const etfs = ifSet(table, 'etfs');
  const transaction = etfs ? fieldsOfTransaction(reader.table(ETFS, reader.tables.resolve(etfs))) : [];
  return {
    name: given.name ?? table.name,
    codewords: withOwnCodes(reader, readCodewords(table), table.optional('codeword_algorithms')),
    ...readBitRules(table, given),
    spareFields: [...transaction, ...given.spareFields],
  };
}
