/** Which of several decodings of one codeword to believe. */
import { type Verdict, verdictBits, verdictKind } from '../ecc/verdict';
import type { Region } from './region';

/** One page of a read or of the vote, and what decoding made of the codeword in hand. */
export interface Attempt {
  readonly stored: Uint8Array;
  readonly repaired: Uint8Array;
  readonly verdict: Verdict;
}

export const decodes = ({ verdict }: Attempt): boolean => verdictKind(verdict) !== 'uncorrectable';

/**
 * Decodes with fewer than t flips. A miscorrection nearly always reports exactly t, so this can be trusted.
 */
export const isSure = (read: Attempt, strength: number): boolean =>
  decodes(read) && verdictBits(read.verdict) < strength;

/**
 * Leaves out dropouts. A reader that loses contact returns all 1s or all 0s, give or take a flip, which
 * decodes as erased or even clean. Such reads count only if no read holds anything else, or if they are the
 * majority and none of the other reads decodes.
 */
export function withoutDropouts(
  reads: readonly Attempt[],
  region: Region,
  strength: number,
): readonly Attempt[] {
  const uniform = reads.filter(
    ({ stored, repaired }) => region.isUniform(stored) || region.isUniform(repaired),
  );
  if (uniform.length === 0) return reads;
  const contentful = reads.filter(
    (read) =>
      !uniform.includes(read) &&
      uniform.every(({ stored, repaired }) => {
        const holdsOther = isSure(read, strength) && region.distance(read.repaired, repaired) > 0;
        return holdsOther || region.distance(read.stored, stored) > 4 * strength + 8;
      }),
  );
  const outvoted = 2 * uniform.length > reads.length && !contentful.some(decodes);
  return contentful.length === 0 || outvoted ? reads : reads.filter((read) => !uniform.includes(read));
}

/** Whether a read holds another valid word than `result`. One that dropped out does not. */
export function contradicts(read: Attempt, result: Uint8Array, region: Region, strength: number): boolean {
  return (
    isSure(read, strength) && region.distance(read.repaired, result) > 0 && !region.isUniform(read.repaired)
  );
}

export function distanceToAll(page: Uint8Array, reads: readonly Attempt[], region: Region): number {
  return reads.reduce((sum, { stored }) => sum + region.distance(stored, page), 0);
}

export interface Choice {
  readonly attempt: Attempt;
  /** Another attempt decodes to different bytes that are about as near to the reads. */
  readonly conflict: boolean;
}

/**
 * Of the attempts that decode, the one nearest to all the reads together: a read with too many flips may
 * decode to the wrong word, and the others then give it away. Among equals, the first with the fewest flips.
 */
export function choose(
  attempts: readonly Attempt[],
  reads: readonly Attempt[],
  region: Region,
): Choice | undefined {
  const candidates = attempts.filter(decodes);
  if (candidates.length === 0) return undefined;
  const differs = (a: Attempt, b: Attempt): boolean => a !== b && region.distance(a.repaired, b.repaired) > 0;
  const unanimous = !candidates.some((candidate) => differs(candidate, candidates[0]));
  const [best, ...others] = candidates
    .map((attempt) => ({
      attempt,
      distance: unanimous ? 0 : distanceToAll(attempt.repaired, reads, region),
      // The vote sorts last, so it is reported as the source only if no single read gives these bytes.
      flips: reads.includes(attempt) ? verdictBits(attempt.verdict) : Infinity,
    }))
    .sort((a, b) => a.distance - b.distance || a.flips - b.flips);
  const isClose = (distance: number): boolean => distance - best.distance <= best.distance / 10;
  return {
    attempt: best.attempt,
    conflict:
      !unanimous &&
      others.some(({ attempt, distance }) => isClose(distance) && differs(attempt, best.attempt)),
  };
}
