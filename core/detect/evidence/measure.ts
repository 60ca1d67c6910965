/**
 * How well a layout explains some pages. Decoding alone proves little: zeros pass every linear code, and a
 * weak code "corrects" noise. So a codeword counts only if its content is varied, and then by how unlikely
 * it was to decode with so few errors by chance.
 */
import { popCount } from '../../binary/bits';
import { falseAcceptOdds, strength } from '../../codes/codes';
import { Decoder } from '../../ecc/decoder';
import { verdictBits, verdictKind, type Verdict } from '../../ecc/verdict';
import { usableCode } from '../../layout/check';
import { rawPageSize } from '../../layout/layout';
import type { Code, Codeword, Layout, Range } from '../../layout/model';
import {
  bitLength,
  byteRange,
  intersect,
  joinAdjacent,
  storedRanges,
  subtract,
  union,
} from '../../layout/ranges';
import type { SamplePage } from './sample';

export interface CodewordEvidence {
  /** Codewords that were not erased, and either failed or hold varied content. */
  readonly written: number;
  readonly decoded: number;
}

export interface Evidence extends CodewordEvidence {
  readonly pages: number;
  /** Decoded codewords that differ from each other, and that chance is unlikely to have passed. */
  readonly distinct: number;
  /** Decoded codewords of constant data. They count neither for nor against. */
  readonly uniform: number;
  /** The share of the written codewords that decode, from 0 to 1. */
  readonly score: number;
  /** The odds against chance, in bits. */
  readonly certainty: number;
  /** Chance is ruled out, and most codewords decode, in every position that was seen written. */
  readonly proven: boolean;
  /** Decoded codewords by their number of flips. */
  readonly histogram: readonly number[];
  readonly perCodeword: readonly CodewordEvidence[];
  /** For each page, the share of its written codewords that decode. 1 if it has none. */
  readonly pageShares: readonly number[];
  /** Bytes of a page, parity included, in the codewords that were seen to decode. */
  readonly protectedBytes: number;
  /** How many of those are user data. */
  readonly protectedUserBytes: number;
  /** Columns that vary from page to page and have no role. */
  readonly unexplained: readonly Range[];
}

/** A codeword that passes by chance more often than this proves nothing by itself, as with corrected Hamming. */
const TELLING_ODDS = 2 ** -8;
/** Such codewords are believed up to this many for each telling one. */
const WEAK_PER_TELLING = 3;
const PROVEN_BITS = 64;
const PROVEN_DISTINCT = 4;
const PROVEN_SHARE = 0.5;

/** The bytes that lie wholly in a range. */
function wholeBytes(page: Uint8Array, { start, end }: Range): Uint8Array {
  return page.subarray(Math.ceil(start / 8), end >> 3);
}

function isConstant(bytes: ArrayLike<number>): boolean {
  for (let i = 1; i < bytes.length; i++) if (bytes[i] !== bytes[0]) return false;
  return true;
}

/** What one position of the page has shown so far. */
class Tally {
  failed = 0;
  telling = 0;
  weak = 0;
  uniform = 0;
  private readonly data: Range;
  private readonly odds: number[] = [];

  constructor(
    readonly codeword: Codeword,
    private readonly code: Code,
  ) {
    this.data = storedRanges(codeword.message).reduce((a, b) => (bitLength([b]) > bitLength([a]) ? b : a));
  }

  get decoded(): number {
    return this.telling + Math.min(this.weak, WEAK_PER_TELLING * this.telling);
  }

  get written(): number {
    return this.telling + this.weak + this.failed;
  }

  /** The corrected parity stands for the content. Nothing, if that is constant or has a parity of blanks. */
  fingerprint(page: Uint8Array): string | undefined {
    const parity = this.codeword.parity.flatMap((range) => [...wholeBytes(page, range)]);
    const blankParity = parity.length > 0 && isConstant(parity) && (parity[0] === 0 || parity[0] === 0xff);
    if (blankParity) return undefined;
    const ranges = storedRanges(this.codeword.message).filter(
      (range) => 16 * bitLength([range]) >= bitLength([this.data]),
    );
    const runs = ranges.map((range) => wholeBytes(page, range));
    return runs.every((run) => isConstant(run) && run[0] === runs[0][0]) ? undefined : parity.join();
  }

  oddsOf(flips: number): number {
    const errors = Math.min(flips, strength(this.code));
    return (this.odds[errors] ??= falseAcceptOdds(this.code, bitLength(this.codeword.message), errors));
  }
}

function log2Choose(n: number, k: number): number {
  let bits = 0;
  for (let i = 0; i < k; i++) bits += Math.log2((n - i) / (i + 1));
  return bits;
}

function unexplainedColumns(layout: Layout, pages: readonly SamplePage[]): Range[] {
  const roles = layout.codewords.flatMap(({ message, parity }) => [...storedRanges(message), ...parity]);
  const scrambled = layout.scrambler?.streams.flat() ?? [];
  const free = subtract(
    [byteRange(0, rawPageSize(layout.geometry))],
    [...roles, ...layout.user, ...scrambled],
  );
  const varies = (offset: number) =>
    pages.filter(({ bytes }) => popCount(bytes[offset] ^ pages[0].bytes[offset]) > 1).length >
    pages.length / 8;
  const columns: Range[] = [];
  for (const { start, end } of free) {
    for (let offset = Math.ceil(start / 8); offset < end >> 3; offset++) {
      if (varies(offset)) columns.push(byteRange(offset, offset + 1));
    }
  }
  return joinAdjacent(columns);
}

const sum = <T>(items: readonly T[], valueOf: (item: T) => number) =>
  items.reduce((total, item) => total + valueOf(item), 0);

const decoders = new WeakMap<Layout, Decoder>();

/** Compiling a layout costs more than decoding a sample with it. */
export function decoderFor(layout: Layout): Decoder {
  const decoder = decoders.get(layout) ?? new Decoder(layout);
  decoders.set(layout, decoder);
  return decoder;
}

/** `counts` picks codewords by their page's number and the first byte of their parity. */
export function measureEvidence(
  layout: Layout,
  pages: readonly SamplePage[],
  counts = (_page: number, _byte: number) => true,
): Evidence {
  const positions = layout.codewords.map((codeword) => {
    const code = usableCode(layout, codeword);
    return code && new Tally(codeword, code);
  });
  const tallies = positions.filter((tally) => tally !== undefined);
  const surprises = new Map<string, number>();
  const histogram: number[] = [];

  /** Whether the codeword speaks for the layout, against it, or neither. */
  const record = (tally: Tally, verdict: Verdict, page: Uint8Array): boolean | undefined => {
    const kind = verdictKind(verdict);
    if (kind === 'erased' || kind === 'unchecked') return undefined;
    if (kind === 'uncorrectable') {
      tally.failed++;
      return false;
    }
    const fingerprint = tally.fingerprint(page);
    if (fingerprint === undefined) {
      tally.uniform++;
      return undefined;
    }
    const flips = verdictBits(verdict);
    while (histogram.length <= flips) histogram.push(0);
    histogram[flips]++;
    const odds = tally.oddsOf(flips);
    if (odds > TELLING_ODDS) tally.weak++;
    else {
      tally.telling++;
      surprises.set(fingerprint, Math.max(surprises.get(fingerprint) ?? 0, -Math.log2(odds)));
    }
    return true;
  };

  const decoder = decoderFor(layout);
  const page = new Uint8Array(rawPageSize(layout.geometry));
  const pageShares = pages.map(({ index, bytes }) => {
    page.set(bytes);
    const verdicts = decoder.decode(page, index);
    const votes = positions.flatMap(
      (tally, i) =>
        (tally && counts(index, tally.codeword.parity[0].start >> 3)
          ? record(tally, verdicts[i], page)
          : undefined) ?? [],
    );
    return votes.length === 0 ? 1 : votes.filter(Boolean).length / votes.length;
  });

  const written = sum(tallies, (tally) => tally.written);
  const decoded = sum(tallies, (tally) => tally.decoded);
  const distinct = surprises.size;
  const misses = sum(tallies, (tally) => tally.failed + tally.weak);
  const certainty = Math.max(
    0,
    sum([...surprises.values()], Number) - log2Choose(distinct + misses, distinct),
  );
  const isConfirmed = (tally: Tally) =>
    tally.decoded + tally.uniform > 0 && tally.decoded >= PROVEN_SHARE * tally.written;
  const confirmed = union(
    tallies
      .filter(isConfirmed)
      .flatMap(({ codeword }) => [...storedRanges(codeword.message), ...codeword.parity]),
  );
  return {
    pages: pages.length,
    written,
    decoded,
    distinct,
    uniform: sum(tallies, (tally) => tally.uniform),
    score: written === 0 ? 0 : decoded / written,
    certainty,
    proven:
      certainty >= PROVEN_BITS &&
      distinct >= PROVEN_DISTINCT &&
      tallies.every((tally) => tally.written === 0 || isConfirmed(tally)),
    histogram,
    perCodeword: positions.map((tally) => ({ written: tally?.written ?? 0, decoded: tally?.decoded ?? 0 })),
    pageShares,
    protectedBytes: Math.floor(bitLength(confirmed) / 8),
    protectedUserBytes: Math.floor(bitLength(intersect(layout.user, confirmed)) / 8),
    unexplained: unexplainedColumns(
      layout,
      decoded > 0 ? pages.filter((_, i) => pageShares[i] > 0.5) : pages,
    ),
  };
}
