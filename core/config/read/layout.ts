import { codeOf, makeLayout } from '../../layout/layout';
import type { Code, Codeword, EtfsFields, Geometry, Layout } from '../../layout/model';
import { quoted } from '../diagnostics';
import type { Key } from '../keys';
import { readBadBlockTable, readMarker } from './bad-blocks';
import { isTruthy, readBitRules, readNandtoolSwitch } from './bit-rules';
import { readCode } from './code';
import { readGroups, readMessagePart, readRange, readRanges } from './ranges';
import { readScrambler, type KeyFileReader } from './scrambler';
import { isTable } from './syntax';
import type { Table } from './table';
import { once, type Tables } from './tables';
import type { Value } from './value';

function readGeometry(table: Table): Geometry {
  return {
    pageSize: table.required('pagesize', '2048').integer(),
    oobSize: table.required('oobsize', '64').integer(),
    pagesPerBlock: (table.optional('block_pages') ?? table.required('pages_per_block', '64')).integer(),
  };
}

function readEtfs(table: Table): EtfsFields {
  table.expect('etfs');
  return {
    fid: readRange(table.required('fid', '[2060, 2062]')),
    cluster: readRange(table.required('cluster', '[2056, 2060]')),
    nclusters: readRange(table.required('nclusters', '[2050, 2052]')),
    sequence: readRange(table.required('sequence', '[2052, 2056]')),
  };
}

/** nandtool takes `false`, `[]` and `{}` to mean that a key is not set. */
function ifSet(table: Table, key: Key): Value | undefined {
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

/** Reads layouts. The tables that several of them name are read once. */
export class LayoutReader {
  readonly read = once((table) => this.readLayout(table));
  private readonly code = once(readCode);
  private readonly marker = once(readMarker);
  private readonly badBlockTable = once(readBadBlockTable);
  private readonly etfs = once(readEtfs);
  private readonly scrambler = once((table) => readScrambler(table, this.readKeyFile));

  constructor(
    private readonly tables: Tables,
    private readonly readKeyFile?: KeyFileReader,
  ) {}

  private readLayout(table: Table): Layout {
    table.expect('layout');
    const named = <T>(key: Key, read: (table: Table) => T) => {
      const value = ifSet(table, key);
      return value && read(this.tables.resolve(value));
    };
    const geometry = readGeometry(table);
    const codewords = this.withOwnCodes(readCodewords(table), table.optional('codeword_algorithms'));
    const code = named('ecc_algorithm', this.code);
    const fields: Partial<Layout> = {
      name: table.optional('layout_name')?.text() ?? table.name,
      code,
      codewords,
      ...readBitRules(table),
      user: readRanges(table.required('user_data', `[[[0, ${geometry.pageSize}]]]`)),
      spare: readRanges(table.optional('spare_data')),
      swaps: table
        .optional('byte_swaps')
        ?.list()
        .map((swap) => swap.pair('two byte offsets such as [0, 2048]')),
      scrambler: named('scrambler', this.scrambler),
      erasedThreshold: table.optional('erased_threshold')?.integer(),
      erasedIgnores: readRanges(table.optional('erased_ignores')),
      marker: named('bad_block_marker', this.marker),
      badBlockTable: named('bad_block_table', this.badBlockTable),
      etfs: named('etfs', this.etfs),
      strict: readNandtoolSwitch(table, 'ecc_strict'),
    };
    const given = Object.entries(fields).filter(([, value]) => value !== undefined);
    return makeLayout(geometry, Object.fromEntries(given));
  }

  private withOwnCodes(codewords: Codeword[], value: Value | undefined): Codeword[] {
    if (!value) return codewords;
    if (!isTable(value.raw)) value.mustBe('codeword numbers with their codes, such as { 5 = "bch4" }');
    const table = this.tables.resolve(value);
    const codes = new Map<number, Code>();
    for (const number of Object.keys(table.values)) {
      if (!/^[1-9]\d*$/.test(number) || Number(number) > codewords.length) {
        value.refuse(`names codeword ${quoted(number)}. Use a number from 1 to ${codewords.length}.`);
      }
      codes.set(Number(number) - 1, this.code(this.tables.resolve(table.at(number))));
    }
    return codewords.map((codeword, index) =>
      codes.has(index) ? { ...codeword, code: codes.get(index) } : codeword,
    );
  }
}
