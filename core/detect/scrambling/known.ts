/** Tries the keys of known scramblers, in each way that a controller may lay a key over its page. */
import { areUint8ArraysEqual } from 'uint8array-extras';
import { xorInto } from '../../binary/bits';
import { keyPages } from '../../ecc/keystream';
import { rawPageSize } from '../../layout/layout';
import type { Codeword, Geometry, Range, Scrambler } from '../../layout/model';
import { byteRange, intersect, joinAdjacent, storedRanges, union } from '../../layout/ranges';
import { dataOf, healedAgreement, isSupported, rangesOf, type Draft } from '../sample/draft';
import { upTo } from '../sample/site';
import { columnsWhere, commonestValues, firstBitOnTop, type Orders } from '../sample/survey';
import type { SamplePage } from '../evidence';
import { gather } from '../sample/words';
import { plainBits } from './texture';

export interface KnownKey {
  readonly name: string;
  readonly key: Scrambler['key'];
}

export interface NamedScrambler {
  readonly name: string;
  readonly scrambler: Scrambler;
  /** Of a key that was read off the dump: its rows that have written pages, but none with blank content. */
  readonly missingRows?: number;
  /** Whether another known key, or another way to lay it over the page, makes the pages just as plain. */
  readonly hasRival?: boolean;
}

export type Streams = Scrambler['streams'];

/** Every way to lay a key out starts alike. */
export const OPENING_BYTES = 448;
const MOST_PADDING = 32;
/** So many pages have the same byte in a column by chance once in 2^56. */
const LEAST_STEADY = 8;
/** In bits: one plain chunk, or one column that is steady in that many pages. */
const LEAST_LEAD = 8 * LEAST_STEADY;

export function descramble(pages: readonly SamplePage[], scrambler: Scrambler): SamplePage[] {
  const size = pages.at(0)?.bytes.length ?? 0;
  const key = keyPages(scrambler, size);
  return pages.map(({ index, bytes }) => {
    const plain = bytes.slice();
    xorInto(plain, key.subarray((index * size) % key.length));
    return { index, bytes: plain };
  });
}

/** Columns that read FF in nearly all pages were left out by the scrambler, or overwritten after it. */
export function unscrambledColumns(pages: readonly SamplePage[]): Range[] {
  const size = pages[0].bytes.length;
  const { usual, agreeing } = commonestValues(
    pages.map(({ bytes }) => bytes),
    size,
  );
  return columnsWhere(size, (column) => usual[column] === 0xff && agreeing[column] >= 0.8 * pages.length);
}

/** In bits, from a byte of the pages on. Unused bytes tell too, as only the right key makes them the same in all. */
export function plainnessUnder(scrambler: Scrambler, pages: readonly SamplePage[], from = 0): number {
  if (pages.length === 0) return 0;
  const [stored, plain] = [pages, descramble(pages, scrambler)].map((some) =>
    some.map(({ bytes }) => bytes.subarray(from)),
  );
  const [before, after] = [stored, plain].map((some) => commonestValues(some, some[0].length).agreeing);
  const least = Math.max(LEAST_STEADY, pages.length / 2);
  const steady = after.reduce(
    (sum, count, at) => sum + (count >= least && 2 * before[at] < count ? count : 0),
    0,
  );
  return plain.reduce((sum, bytes) => sum + plainBits(bytes), 8 * steady);
}

export function overOpening(key: Scrambler['key'], bytes = OPENING_BYTES): Scrambler {
  return { key, streams: [[byteRange(0, bytes)]], exempt: [], stage: 'after-ecc' };
}

/** The known keys under which some of the pages turn plain, best first. Noise never does so by chance. */
export function keysThatFit(known: readonly KnownKey[], pages: readonly SamplePage[]): KnownKey[] {
  const size = pages.at(0)?.bytes.length ?? 0;
  return known
    .map((entry) => ({ entry, plainness: plainnessUnder(overOpening(entry.key, size), pages) }))
    .filter(({ plainness }) => plainness > 0)
    .sort((a, b) => b.plainness - a.plainness)
    .map(({ entry }) => entry);
}

/** Streams that are right for the first codeword at least: over the page, or from a sector on into the OOB. */
export function openingStreams(geometry: Geometry): Streams[] {
  const { pageSize } = geometry;
  const size = rawPageSize(geometry);
  const intoOob = [1024, 512]
    .filter((step) => step < pageSize)
    .map((step) => [[byteRange(0, step), byteRange(pageSize, size)]]);
  return [[[byteRange(0, size)]], ...intoOob];
}

/** A stream for each sector and its `overhead` bytes, which follow it at once or lie in the OOB. */
export function restartingStreams(
  geometry: Geometry,
  step: number,
  overhead: number,
  isInline: boolean,
): Streams {
  const { pageSize } = geometry;
  const slice = (from: number, length: number, n: number) =>
    byteRange(from + (n - 1) * length, from + n * length);
  return upTo(pageSize / step)
    .map((n) =>
      isInline
        ? [slice(0, step + overhead, n)]
        : joinAdjacent([slice(0, step, n), slice(pageSize, overhead, n)]),
    )
    .filter((stream) => stream[stream.length - 1].end <= 8 * rawPageSize(geometry));
}

/** The scrambler whose key restarts for each codeword, if the second then holds like the first. */
export function withRestarts(
  scrambler: Scrambler,
  first: Draft,
  orders: Orders,
  geometry: Geometry,
  pages: readonly SamplePage[],
): Scrambler {
  const { pageSize } = geometry;
  const step = 2 ** Math.floor(Math.log2((dataOf(first).end - dataOf(first).start) / 8));
  const end = Math.ceil(Math.max(...rangesOf(first).map((range) => range.end)) / 8);
  const isInline = end <= pageSize;
  for (const padding of [0, ...upTo(MOST_PADDING)]) {
    const pitch = end - (isInline ? 0 : pageSize) + padding;
    const streams = restartingStreams(geometry, step, isInline ? pitch - step : pitch, isInline);
    if (streams.length < 2) break;
    const move = ({ start, end }: Range): Range => {
      const bits = 8 * (isInline || start >= 8 * pageSize ? pitch : step);
      return { start: start + bits, end: end + bits };
    };
    const second = {
      ...first,
      message: first.message.map((part) => ('fill' in part ? part : move(part))),
      parity: first.parity.map(move),
    };
    const trial = { ...scrambler, streams };
    const plain = descramble(pages.slice(0, 24), trial).map(({ bytes }) =>
      firstBitOnTop(bytes, geometry, orders),
    );
    if (isSupported(healedAgreement(second, plain))) return trial;
  }
  return scrambler;
}

/** The ways in which a controller may lay a key over these codewords. */
export function streamsOver(codewords: readonly Codeword[], geometry: Geometry): Streams[] {
  const size = rawPageSize(geometry);
  const whole = (ranges: readonly Range[]) =>
    joinAdjacent(ranges.map(({ start, end }) => ({ start: (start + 7) & ~7, end: (end + 7) & ~7 })));
  const starts = codewords.map((codeword) => Math.min(...rangesOf(codeword).map(({ start }) => start)) & ~7);
  const messages = codewords.map(({ message }) => whole(storedRanges(message)));
  return [
    codewords.map((codeword) => whole(rangesOf(codeword))),
    [[byteRange(0, size)]],
    starts.map((start, i) => [{ start, end: starts[i + 1] ?? 8 * size }]),
    [messages.flat()],
    [union(messages.flat())],
  ];
}

/** The bytes that ranges touch. */
export function bytesOf(ranges: readonly Range[]): Range[] {
  return union(ranges.map(({ start, end }) => ({ start: start & ~7, end: (end + 7) & ~7 })));
}

/** The parity is then made from the scrambled data, and stored as it is. */
export function beforeEcc(scrambler: Scrambler, codewords: readonly Codeword[]): Scrambler {
  const exempt = union([...scrambler.exempt, ...bytesOf(codewords.flatMap(({ parity }) => parity))]);
  return { ...scrambler, exempt, stage: 'before-ecc' };
}

/** The known scrambler that makes the most of these codewords plain, where the ECC held without it. */
export function findKnownScrambler(
  known: readonly KnownKey[],
  drafts: readonly Draft[],
  geometry: Geometry,
  pages: readonly SamplePage[],
): NamedScrambler | undefined {
  const exempt = unscrambledColumns(pages);
  const trials = keysThatFit(known, pages).flatMap(({ name, key }) =>
    streamsOver(drafts, geometry).map((streams) => {
      const scrambler: Scrambler = {
        key,
        streams,
        exempt: intersect(exempt, streams.flat()),
        stage: 'after-ecc',
      };
      return { name, scrambler, plainness: plainnessUnder(scrambler, pages) };
    }),
  );
  const [best, ...others] = trials.sort((a, b) => b.plainness - a.plainness);
  const messages = drafts.flatMap(({ message }) => storedRanges(message));
  const keyOf = ({ scrambler }: NamedScrambler) =>
    descramble(pages, scrambler).map(({ bytes }) => gather(bytes, messages, 'msb'));
  const hasRival = others.some(
    (other) => best.plainness - other.plainness < LEAST_LEAD && !isDeepEqual(keyOf(best), keyOf(other)),
  );
  return best && { name: best.name, scrambler: best.scrambler, hasRival };
}

const isDeepEqual = (a: readonly Uint8Array[], b: readonly Uint8Array[]) =>
  a.every((bytes, i) => areUint8ArraysEqual(bytes, b[i]));
