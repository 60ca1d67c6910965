/** The messages and the parities that a Reed-Solomon codeword at a site could have. */
import type { MessagePart, Range } from '../../../layout/model';
import { bitLength, intersect, isByteAligned, isFill, sliceStream, union } from '../../../layout/ranges';
import { hole } from '../../sample/draft';
import {
  bytesFrom,
  endOf,
  isOpen,
  oobOf,
  overheadOf,
  pageBits,
  sectors,
  take,
  upTo,
  upToConstants,
  type Site,
  LONGEST_SPARE,
  USUAL_SPARE,
} from '../../sample/site';
import type { Family } from '../worn/fits';
import { type Guess, guessesAt } from '../worn/shapes';

/** A sector has too many bytes for the smaller field, which therefore takes them packed into its symbols. */
export const SYMBOL_BITS = { bytes: 10, packed: 9 };
/** Stronger codes are not in use, and each costs as much as all weaker ones. */
const MOST_STRENGTH = 8;
const STEP = 512;
/** Room for a file system's tags, or for a codeword with more spare bytes than the others. */
const STRAY_BYTES = 64;

function bytesOf(ranges: readonly Range[]): number[] {
  return ranges.flatMap(({ start, end }) => upTo((end - start) >> 3).map((i) => start + 8 * (i - 1)));
}

/** The OOB's varying bytes, as far from its start or its end as all spare bytes together could reach. */
function endOfOob(site: Site, side: 'start' | 'end'): Range[] {
  const stretches = intersect(site.free, [oobOf(site)]);
  const reach = 8 * (STRAY_BYTES + (USUAL_SPARE * site.survey.geometry.pageSize) / STEP);
  const from = side === 'start' ? 0 : Math.max(0, bitLength(stretches) - reach);
  return sliceStream(stretches, from, from + reach);
}

function spareZones(site: Site): Range[] {
  const afterData = intersect(site.free, [bytesFrom(site.start + 8 * STEP, STRAY_BYTES)]);
  return union([...afterData, ...endOfOob(site, 'start'), ...endOfOob(site, 'end')]);
}

function sparesApart(site: Site): Range[] {
  const edges = new Set([...site.free, oobOf(site)].map(({ start }) => start));
  return bytesOf(spareZones(site))
    .flatMap((start, i) =>
      upTo(edges.has(start) || i < 2 * STRAY_BYTES ? LONGEST_SPARE : USUAL_SPARE).map((n) =>
        bytesFrom(start, n),
      ),
    )
    .filter((spare) => spare.start % 8 === 0 && spare.end <= pageBits(site) && isOpen(site, [spare]));
}

/** Whether spare bytes are tried in every place apart from the data, which takes many times as long. */
export type Reach = 'beside' | 'apart';

/** In bits, of the patterns that lend their message, and of those that lend their parity's place. */
const RAREST_PATTERN = 13;
const RAREST_PLACE = 10;
const FAMILY: Family = {
  m: SYMBOL_BITS.bytes,
  lengths: upTo(MOST_STRENGTH).map((t) => 8 * Math.ceil((2 * t * SYMBOL_BITS.bytes) / 8)),
  capacity: 8 * 2 ** SYMBOL_BITS.bytes,
};
const patterned = new WeakMap<Site, Guess[]>();

/** The codewords whose pattern fits the page. */
function patternedAt(site: Site): Guess[] {
  const guesses = patterned.get(site) ?? guessesAt(site, [FAMILY], RAREST_PATTERN);
  patterned.set(site, guesses);
  return guesses;
}

function patternedMessages(site: Site): MessagePart[][] {
  const messages = new Map(patternedAt(site).map(({ message }) => [JSON.stringify(message), [...message]]));
  return [...messages.values()].filter((message) =>
    message.every((part) => !isFill(part) && isByteAligned(part)),
  );
}

export function messagesAt(site: Site, reach: Reach): MessagePart[][] {
  const extras = upTo(LONGEST_SPARE);
  const data = [...sectors(site, STEP), ...sectors(site, STEP / 2), ...upToConstants(site)];
  const spares = reach === 'apart' ? sparesApart(site) : [];
  const eitherWay = (head: readonly MessagePart[], extra: readonly MessagePart[]) => [
    [...head, ...extra],
    [...extra, ...head],
  ];
  return [
    ...data,
    ...extras.flatMap((bytes) => [
      ...take(site, site.start, STEP + bytes),
      ...take(site, site.start + 8 * bytes, STEP),
    ]),
    ...data.flatMap((head) => extras.flatMap((bytes) => eitherWay(head, hole(bytes)))),
    ...patternedMessages(site),
    ...sectors(site, STEP).flatMap((head) =>
      spares.flatMap((spare) => (spare.start < endOf(head) ? [] : eitherWay(head, [spare]))),
    ),
  ].filter((message) => bitLength(message) < 8 * (2 ** SYMBOL_BITS.bytes - 2 * MOST_STRENGTH));
}

/** Packed symbols cross the ends of runs, so each guess costs a pass of its own and there are fewer. */
export function packedMessagesAt(site: Site): Range[][] {
  return [
    ...sectors(site, STEP),
    ...upTo(USUAL_SPARE).flatMap((bytes) => take(site, site.start, STEP + bytes)),
  ];
}

/** Where parity may start, in bytes, and the strengths that there is room for. */
export interface ParityPlace {
  readonly at: number;
  readonly weakest: number;
  readonly strongest: number;
}

export function parityPlacesAt(site: Site, m: number, reach: Reach, strength?: number): ParityPlace[] {
  const inOob = endOfOob(site, 'start');
  const likely = patternedAt(site)
    .filter(({ bits }) => bits < RAREST_PLACE)
    .map(({ word }) => word[word.length - 1].start & ~7);
  const isTried = (bit: number) =>
    reach === 'apart' || bit < (inOob.at(0)?.start ?? 0) + 8 * STRAY_BYTES || likely.includes(bit);
  const near = [bytesFrom(site.start + 4 * STEP, 48), bytesFrom(site.start + 8 * (STEP - 24), 112), ...inOob];
  const fitting = (bits: number) => Math.floor(bits / (2 * m));
  const most = strength ?? Math.min(MOST_STRENGTH, fitting(8 * overheadOf(site, STEP).varying));
  const weakest = strength ?? 1;
  return intersect(site.free, union(near))
    .flatMap((range) =>
      bytesOf([range])
        .filter(isTried)
        .map((bit) => ({
          at: bit >> 3,
          weakest,
          strongest: Math.min(most, fitting(range.end - bit)),
        })),
    )
    .filter(({ strongest }) => strongest >= weakest);
}
