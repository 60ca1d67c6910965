/**
 * Lays like codewords over a page, and says how well they fit the bits that vary. An arrangement names where each
 * codeword's data (d), spare bytes (s) and parity (p) lie. With two codewords, `dsp` is d0 s0 p0 d1 s1 p1, and `d|s|p`
 * is d0 d1 s0 s1 p0 p1. `D` is all data with whatever constant bytes lie amid it.
 */
import type { Range } from '../../../layout/model';
import { stepOf } from '../../sample/site';
import type { Terrain } from './terrain';

export interface Arrangement {
  readonly groups: readonly string[];
  /** How rare it is among controllers, in bits. */
  readonly rarity: number;
}

const listed = (rarities: Record<string, number>): Arrangement[] =>
  Object.entries(rarities).map(([name, rarity]) => ({ groups: name.split('|'), rarity }));

/** Spare bytes that are constant count as none. Those before the data are, to the code, as good as those behind it. */
export const ARRANGEMENTS = {
  withoutSpare: listed({ dp: 0, 'd|p': 0, 'D|p': 2 }),
  withSpare: listed({ dsp: 0, 'd|sp': 1, 'd|s|p': 1, dps: 2, 'd|ps': 2, 'd|p|s': 2, 'dp|s': 2, 'ds|p': 2 }),
};

export interface Pattern {
  readonly groups: readonly string[];
  /** From the first codeword's first data bit to its last. */
  readonly data: Range;
  /** Where a gap starts that every codeword's data seems to have. */
  readonly gap?: number;
  readonly count: number;
  readonly parityBits: number;
  /** Whether the next part follows a parity that ends inside a byte without padding. */
  readonly isPacked: boolean;
  /** In bits: of the first codeword, of the others, and what the last has on top. */
  readonly firstSpare: number;
  readonly spare: number;
  readonly lastExtra: number;
}

/** Where the first codeword's other parts start. */
export interface Placement {
  readonly spare: number;
  readonly parity: number;
  /** Where the last codeword's last part ends. */
  readonly end: number;
  /** How many varying bits lie behind that. It is negative if the codewords run past the last of them. */
  readonly leftOver: number;
  /** In bits, how badly the first codeword fits, and how badly the others do. Padding that shows makes them negative. */
  readonly ownMisfit: number;
  readonly pageMisfit: number;
}

/** Of a parity's bits, the share that is the same in a dozen pages by chance. */
const CONSTANT_SHARE = { usual: 1 / 150, most: 1 / 30 };

/** Bytes behind the last codeword are a lesser misfit, since many a file system keeps its tags there. */
const TAGS_WEIGHT = 0.7;

/** A gap, or the padding of a parity, leaves constant bits amid noise. One wrong guess in 16 meets them too. */
export const LANDMARK_BITS = 4;

function paddingBits(terrain: Terrain, start: number, length: number): number {
  const shows = start % 8 === 0 ? terrain.isPaddedBehind(start + length) : terrain.isPaddedBefore(start);
  return shows ? LANDMARK_BITS : 0;
}

const bitsFor = (count: number) => (count > 0 ? 1.5 + Math.log2(count) : 0);

/** Where a part starts that may have padding before it. */
function resumed(terrain: Terrain, part: string, at: number): number {
  return part === 'd' ? terrain.nextFree(at) : terrain.nextVarying((at + 7) & ~7) & ~7;
}

/** Nothing if the first codeword cannot lie so, nor one with a longer parity. */
export function place(terrain: Terrain, pattern: Pattern): Placement | undefined {
  const { groups, data, gap, count, parityBits, isPacked, firstSpare } = pattern;
  const { marker } = terrain;
  let [at, spare, parity, lastParity, ownMisfit] = [data.start, 0, 0, 0, 0];
  for (const group of groups) {
    if (group === 'D') {
      at = terrain.afterFree(data.end, (count - 1) * stepOf(data.end - data.start));
      continue;
    }
    // Behind packed parity, the next codeword is out of step with the bytes.
    if (group[0] !== 'd')
      at = isPacked && group[0] === 'p' ? terrain.nextVarying(at) : resumed(terrain, group[0], at);
    const start = at;
    let [isPadded, extra] = [false, 0];
    for (let i = 0; i < group.length; i++) {
      const part = group[i];
      if (isPadded) at = resumed(terrain, part, at);
      isPadded = part === 'p' && !isPacked;
      if (part === 'd') at += data.end - data.start;
      else if (part === 's') {
        spare = at;
        at += firstSpare;
        extra = firstSpare - pattern.spare;
        // Spare bytes that no page uses are a hole.
        ownMisfit +=
          terrain.nextFree(spare) > spare && terrain.varyingIn(spare, spare + 8) === 0 ? Infinity : 0;
      } else {
        // Padding comes either before a parity or behind it.
        const varying = terrain.nextVarying(at);
        parity = (varying + parityBits) % 8 === 0 ? varying : Math.max(at, varying & ~7);
        if (i > 0 && group[i - 1] === 's' && parity >= at + 8) ownMisfit += bitsFor(4);
        at = parity + parityBits;
        const constant = parityBits - terrain.varyingIn(parity, at);
        if (constant > CONSTANT_SHARE.most * parityBits + 8 || at > terrain.end) return undefined;
        ownMisfit +=
          2 * bitsFor(constant - Math.floor(CONSTANT_SHARE.usual * parityBits)) +
          (isPadded ? bitsFor(terrain.varyingIn(at, (at + 7) & ~7)) : 0);
      }
    }
    const next = isPadded ? resumed(terrain, group[0], at) : group === 'p' ? terrain.nextVarying(at) : at;
    if (
      start === data.start &&
      gap !== undefined &&
      terrain.idleIn(gap + next - start, gap + next - start + 8) !== 1
    )
      ownMisfit += LANDMARK_BITS;
    const isMarked = at <= marker.start && start + count * (next - start - extra) > marker.start;
    const others = (count - 1) * (next - start - extra) + (isMarked ? marker.end - marker.start : 0);
    if (parity >= start) lastParity = parity + others + (spare > parity && count > 1 ? extra : 0);
    at += others + (spare >= start ? pattern.lastExtra : 0);
  }
  const leftOver = terrain.varyingIn(at, terrain.end);
  const lastEnd = Math.min(terrain.end, lastParity + parityBits);
  const idle = at > terrain.end ? Infinity : terrain.idleIn(Math.min(lastParity, lastEnd), lastEnd);
  const isBeyond =
    at > terrain.end || (leftOver === 0 && idle > 2 && terrain.nextFree(lastEnd - 24) === terrain.end);
  const [ownPadding, lastPadding] = [parity, lastParity].map((start) =>
    isPacked ? 0 : paddingBits(terrain, start, parityBits),
  );
  return {
    spare,
    parity,
    end: at,
    leftOver: isBeyond ? -1 : leftOver,
    ownMisfit: ownMisfit - ownPadding,
    pageMisfit:
      TAGS_WEIGHT * bitsFor(leftOver >> 3) +
      2 * bitsFor(idle) -
      (count > 1 && ownPadding > 0 ? lastPadding : 0),
  };
}
