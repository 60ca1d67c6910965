/**
 * Guesses at a whole codeword, for a chip on which no two pages are free of flips. Each must be tried on its own, so
 * they are ranked. The bytes that vary and are not data are shared out evenly, which leaves few lengths to try.
 */
import type { MessagePart, Range } from '../../../layout/model';
import { bitLength, intersect, subtract } from '../../../layout/ranges';
import { LIMITS } from '../../../limits';
import { LEAST_STRENGTH, type Shape } from '../../bch/heal';
import { wordOf, type Word } from '../../bch/word';
import { hole } from '../../sample/draft';
import { bytesFrom, endOf, oobOf, overheadOf, sectors, stepsOf, upTo, type Site } from '../../sample/site';
import { bitVaries } from '../../sample/survey';
import { STEPS, USUAL_SPARE } from '../bch/probe';
import { SLACK } from '../bch/windows';

export interface Guess {
  readonly word: Word;
  /** At most. */
  readonly parityBits: number;
  readonly step: number;
  /** How unlikely it is, as a logarithm to base 2. */
  readonly bits: number;
}

/** In bits: how much rarer each is among controllers than plain data with its parity. */
const RARITY = { largeStep: 2, markedHole: 1.5, split: 1, spareFirst: 2, spareAtEnd: 1, perLength: 1.5 };
const spareBits = (bytes: number) => (Number.isInteger(Math.log2(bytes)) ? 3 : 4.5);

/** The first bits of the varying bytes in a window. */
function columnsIn({ free }: Site, window: Range): number[] {
  return intersect(free, [window]).flatMap(({ start, end }) =>
    upTo((end - start) >> 3).map((i) => start + 8 * (i - 1)),
  );
}

function runOf(columns: readonly number[], first: number, count: number): Range | undefined {
  const isWithin = first >= 0 && count > 0 && first + count <= columns.length;
  return isWithin ? { start: columns[first], end: columns[first + count - 1] + 8 } : undefined;
}

/** Parity that is aligned to the right starts behind some constant bits. */
function withoutPadding({ survey }: Site, run: Range): Range {
  const padding = upTo(8).findIndex((bit) => bitVaries(survey, run.start + bit - 1));
  return { ...run, start: run.start + Math.max(0, padding) };
}

/** How many varying bytes a codeword may have besides its data. Tags and odd codewords inflate the even share. */
function lengthsNear(shares: readonly number[], count: number): Map<number, number> {
  const lengths = new Map<number, number>();
  for (const share of shares) {
    for (let length = Math.ceil(share); length >= share - 1 - SLACK / count; length--) {
      const bits = RARITY.perLength * Math.log2(1 + Math.abs(share - length) * Math.min(count, 2));
      lengths.set(length, Math.min(bits, lengths.get(length) ?? Infinity));
    }
  }
  return lengths;
}

function* guessesAround(site: Site, step: number, data: Range[], rarity: number): Iterable<Guess> {
  const count = Math.max(
    1,
    site.survey.geometry.pageSize / step - Math.floor(bitLength(site.claimed) / 8 / step),
  );
  const end = endOf(data);
  const after = columnsIn(site, bytesFrom(end, overheadOf(site, step).stored + SLACK));
  const [oobWindow] = subtract([oobOf(site)], [{ start: 0, end }]);
  const oob = oobWindow ? columnsIn(site, oobWindow) : [];
  const guess = (parts: readonly MessagePart[], parity: Range | undefined, bits: number): Guess[] =>
    parity
      ? [{ word: wordOf([...parts, parity]), parityBits: bitLength([parity]), step, bits: rarity + bits }]
      : [];

  /** One run holds the parity, and any spare bytes before it. Constant spare bytes leave a hole. */
  function* withTail(run: Range | undefined, marked: readonly number[], bits: number) {
    if (!run) return;
    const trimmed = withoutPadding(site, run);
    for (const bytes of new Set([...marked, ...upTo(USUAL_SPARE)])) {
      const holeBits =
        bytes === marked[0] ? 0 : marked.includes(bytes) ? RARITY.markedHole : spareBits(bytes);
      for (const tail of trimmed.start > run.start ? [trimmed, run] : [run])
        yield* bytes >= 0 ? guess([...data, ...hole(bytes)], tail, bits + holeBits) : [];
    }
  }

  function* withSpare(spare: Range | undefined, run: Range | undefined, bits: number) {
    if (!spare || !run) return;
    const parity = withoutPadding(site, run);
    if (spare.end !== parity.start) yield* guess([...data, spare], parity, bits);
    if (spare.start >= oobOf(site).start) yield* guess([spare, ...data], parity, bits + RARITY.spareFirst);
  }

  const share = bitLength(site.free) / 8 / count - step;
  const pitch = (endOf(site.free) - site.start) / 8 / count - step;
  const inline = lengthsNear([share, pitch], count);
  const skipped = ((after.at(0) ?? end) - end) >> 3;
  for (const length of upTo(after.length)) {
    const run = runOf(after, 0, length);
    const isAtEdge = after[length] > after[length - 1] + 8;
    const bits = isAtEdge ? 0 : inline.get(length);
    if (bits !== undefined) yield* withTail(run, [skipped, 0], bits);
    else yield* guess([...data, ...hole(skipped)], run, Math.log2(after.length));
  }

  const lead =
    ((oob.at(0) ?? 0) - Math.max(oobOf(site).start, ...site.claimed.map((range) => range.end))) >> 3;
  for (const [length, bits] of lengthsNear([share, oob.length / count], count)) {
    yield* withTail(runOf(oob, 0, length), [0, lead, lead - 2], bits);
    for (const spare of upTo(USUAL_SPARE)) {
      const [parity, cost] = [length - spare, bits + spareBits(spare) + RARITY.split];
      for (const columns of [after, oob]) {
        yield* withSpare(runOf(columns, 0, spare), runOf(columns, spare, parity), cost);
        yield* withSpare(runOf(columns, parity, spare), runOf(columns, 0, parity), cost);
      }
      yield* withSpare(runOf(oob, 0, spare), runOf(oob, count * spare, parity), cost - RARITY.split);
      yield* withSpare(runOf(oob, count * parity, spare), runOf(oob, 0, parity), cost);
      const rare = cost + RARITY.spareAtEnd;
      yield* withSpare(runOf(oob, oob.length - count * spare, spare), runOf(after, 0, parity), rare);
      yield* withSpare(runOf(after, 0, spare), runOf(oob, oob.length - count * parity, parity), rare);
    }
  }
}

export function guessesAt(site: Site): Guess[] {
  return stepsOf(site, STEPS).flatMap((step) =>
    sectors(site, step).flatMap((data, i) => [
      ...guessesAround(site, step, data, i + (step > STEPS[1] ? RARITY.largeStep : 0)),
    ]),
  );
}

/** Nothing if a code over GF(2^m) could not have that shape, or is too weak to show through flips. */
export function shapeOver(m: number, { word, parityBits }: Guess): Shape | undefined {
  const strength = Math.min(LIMITS.bchStrength, Math.ceil(parityBits / m));
  return strength >= LEAST_STRENGTH && bitLength(word) < 2 ** m ? { word, strength } : undefined;
}
