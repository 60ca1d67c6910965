/** Which of several decodings of one codeword to believe. */
import { type Verdict, verdictBits, verdictKind } from '../ecc/verdict';
import type { Region } from './region';

/** One page of a read or of the vote, and what decoding made of the codeword in hand. */
export interface Attempt {
  readonly stored: Uint8Array;
  readonly repaired: Uint8Array;
  readonly verdict: Verdict;
  /** As the same read has it. A reader that misses a command returns it once more. */
  readonly pageBefore?: Uint8Array;
}

export const decodes = ({ verdict }: Attempt): boolean => verdictKind(verdict) !== 'uncorrectable';

/**
 * Decodes with fewer than t flips. A miscorrection nearly always reports exactly t, so this can be trusted.
 */
export const isSure = (read: Attempt, strength: number): boolean =>
  decodes(read) && verdictBits(read.verdict) < strength;

/** Whether a read holds another valid word than `result`. One that dropped out does not. */
export function contradicts(read: Attempt, result: Uint8Array, region: Region, strength: number): boolean {
  return (
    isSure(read, strength) &&
    region.distance(read.repaired, result) > 0 &&
    region.distanceToUniform(read.repaired) > 0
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
  // Far more codewords are erased than nearly blank, which weighs as much as one more read that is erased.
  const erased = candidates.find(({ verdict }) => verdictKind(verdict) === 'erased');
  const voices = erased ? [...reads, { ...erased, stored: erased.repaired }] : reads;
  const [best, ...others] = candidates
    .map((attempt) => ({
      attempt,
      distance: unanimous ? 0 : distanceToAll(attempt.repaired, voices, region),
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
