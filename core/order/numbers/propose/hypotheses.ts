/** The ways to read the blocks' steady bytes as numbers that are nearly a permutation. */
import { popCount } from '../../../binary/bits';
import type { BlockNumber, SpareField } from '../../../layout/model';
import { byteRange } from '../../../layout/ranges';
import type { BlockRange } from '../../../volume';
import type { Columns, Head } from './columns';

const LEAST_UNIQUE = 0.6;
const ZONE_SIZES = [2048, 1024, 512, 256, 128, 64];
/** SmartMedia's share of logical blocks in a zone, which many others took over. */
const USUAL_ZONE_SHARE = 1000 / 1024;
const MOST_SHIFT = 8;
const MOST_HYPOTHESES = 16;

/** One or two of the steady bytes as a number. */
export interface Word {
  readonly field: Pick<SpareField, 'ranges' | 'byteOrder'>;
  readonly bits: number;
  readonly columns: readonly number[];
  /** For each head. */
  readonly values: readonly number[];
}

export interface Hypothesis {
  readonly word: Word;
  readonly field: Pick<SpareField, 'mask' | 'shift' | 'inverted'>;
  readonly rule: Pick<BlockNumber, 'first' | 'zoneSize' | 'zoneNumbers'>;
  /** The logical block of each head, or -1. */
  readonly places: readonly number[];
  /** 1 for a permutation without gaps. */
  readonly fit: number;
}

/** Every run of `lengths` adjacent steady bytes, in both byte orders. */
export function wordsOf(
  steady: readonly number[],
  heads: readonly Head[],
  lengths: readonly number[],
): Word[] {
  return lengths.flatMap((length) =>
    steady.flatMap((first, index) => {
      if (steady[index + length - 1] !== first + length - 1) return [];
      const orders = length > 1 ? ([undefined, 'big-endian'] as const) : [undefined];
      return orders.map((byteOrder): Word => {
        const valueOf = ({ bytes }: Head) => {
          const own = bytes.subarray(index, index + length);
          return (byteOrder ? own : own.toReversed()).reduce((value, byte) => value * 256 + byte, 0);
        };
        const field = { ranges: [byteRange(first, first + length)], ...(byteOrder && { byteOrder }) };
        return {
          field,
          bits: 8 * length,
          columns: steady.slice(index, index + length),
          values: heads.map(valueOf),
        };
      });
    }),
  );
}

/** A few stray values do not count. */
function fitOf(places: readonly number[]): number {
  const sorted = Int32Array.from(places.filter((place) => place >= 0)).sort();
  const distinct = sorted.filter((place, i) => place !== sorted[i - 1]).length;
  if (distinct < LEAST_UNIQUE * places.length) return 0;
  const bulk = Math.ceil(0.95 * sorted.length);
  return (distinct / places.length) * Math.min(1, (bulk * distinct) / sorted.length / (sorted[bulk - 1] + 1));
}

/** `offsets` count each head's block from the start of its region, which has `blockCount`. */
function* rulesFor(numbers: readonly number[], offsets: readonly number[], blockCount: number) {
  const sorted = Int32Array.from(numbers).sort();
  const isUnique = new Set(numbers).size >= 0.9 * numbers.length;
  for (const first of new Set([0, sorted[0]])) {
    const whole = numbers.map((number) => (number - first < 4 * blockCount ? number - first : -1));
    yield { rule: first > 0 ? { first } : {}, places: whole };
    for (const zoneSize of isUnique ? [] : ZONE_SIZES.filter((size) => size < blockCount)) {
      const highest = (sorted.findLast((number) => number - first < zoneSize) ?? 0) - first;
      if (sorted[Math.floor(0.95 * sorted.length)] - first >= zoneSize) continue;
      for (const zoneNumbers of new Set([
        highest + 1,
        Math.max(highest + 1, Math.floor(zoneSize * USUAL_ZONE_SHARE)),
        zoneSize,
      ])) {
        const places = whole.map((number, i) =>
          number >= 0 && number < zoneNumbers ? Math.floor(offsets[i] / zoneSize) * zoneNumbers + number : -1,
        );
        yield { rule: { ...(first > 0 && { first }), zoneSize, zoneNumbers }, places };
      }
    }
  }
}

function* readingsOf(word: Word, blockCount: number) {
  const varies = (bit: number) => {
    const ones = word.values.reduce((sum, value) => sum + ((value >> bit) & 1), 0);
    return Math.min(ones, word.values.length - ones) > word.values.length / 5;
  };
  const enough =
    Math.ceil(Math.log2(Math.min(blockCount, word.values.length, ZONE_SIZES[ZONE_SIZES.length - 1]))) - 1;
  for (let shift = 0; shift <= MOST_SHIFT && shift < word.bits; shift++) {
    // The widest mask first, so that a flip in a high bit puts a block outside and not in another's place.
    for (let width = word.bits - shift; varies(shift) && width >= enough; width--) {
      const mask = (2 ** width - 1) << shift;
      for (const inverted of [false, true]) {
        const field = {
          ...(width < word.bits && { mask }),
          ...(shift > 0 && { shift }),
          ...(inverted && { inverted }),
        };
        yield { field, numbers: word.values.map((value) => ((inverted ? ~value : value) & mask) >> shift) };
      }
    }
  }
}

/** Best fit first, and of those that give the same places the simplest. `starts` are heads that should be block 0. */
export function hypothesesOf(
  { steady, varied }: Columns,
  heads: readonly Head[],
  { firstBlock, blockCount }: BlockRange,
  starts: readonly number[],
): Hypothesis[] {
  const offsets = heads.map(({ block }) => block - firstBlock);
  const merit = ({ places, fit }: Hypothesis) => fit + Number(starts.some((head) => places[head] === 0));
  const isSimpler = (a: Hypothesis, b: Hypothesis) =>
    a.rule.first === undefined && b.rule.first !== undefined;
  let best: Hypothesis[] = [];
  for (const word of wordsOf(steady, heads, [2, 1]).filter(({ columns }) =>
    columns.some((column) => varied.includes(column)),
  )) {
    for (const { field, numbers } of readingsOf(word, blockCount)) {
      for (const { rule, places } of rulesFor(numbers, offsets, blockCount)) {
        const next = { word, field, rule, places, fit: fitOf(places) };
        const same = best.findIndex((other) => other.places.every((place, i) => place === places[i]));
        if (same >= 0 && isSimpler(next, best[same])) best[same] = next;
        else if (same < 0 && next.fit > 0)
          best = [...best, next].sort((a, b) => merit(b) - merit(a)).slice(0, MOST_HYPOTHESES);
      }
    }
  }
  return best;
}

/** The checks that the rest of the word offers: a parity bit, and bits that tell numbered blocks from others. */
export function checksOf({
  word: { values, bits },
  field,
}: Hypothesis): Pick<BlockNumber, 'parityBit' | 'fixedMask' | 'fixedBits'> {
  const shareOf = (passes: (value: number) => boolean) => values.filter(passes).length / values.length;
  const others = Array.from({ length: bits }, (_, bit) => bit).filter(
    (bit) => !(((field.mask ?? -1) >> bit) & 1),
  );
  const ones = (bit: number) => shareOf((value) => ((value >> bit) & 1) === 1);
  const maskOf = (chosen: number[]) => chosen.reduce((mask, bit) => mask | (1 << bit), 0);
  const fixed = others.filter((bit) => Math.abs(ones(bit) - 0.5) >= 0.4);
  const [fixedMask, fixedBits] = [maskOf(fixed), maskOf(fixed.filter((bit) => ones(bit) > 0.5))];
  const loose = others.filter((bit) => !fixed.includes(bit));
  const hasParity = loose.length === 1 && shareOf((value) => popCount(value) % 2 === 0) >= 0.9;
  const hasOtherKinds = values.some((value) => popCount((value ^ fixedBits) & fixedMask) > 1);
  return {
    ...(hasParity && { parityBit: loose[0] }),
    ...((hasParity || hasOtherKinds) && fixedMask > 0 && { fixedMask, fixedBits }),
  };
}
