/** When a repair may be believed. */
import type { Checksum } from '../formats/model/checksum';

export const ACCEPTED_ODDS = 1e-6;
/** A wrong guess passes a 32-bit checksum once in 2^32, so one checksum can judge this many. */
export const MOST_GUESSES = Math.floor(ACCEPTED_ODDS * 2 ** 32);

/** Within so many bits, no two flips leave the same mark on a CRC-32 as one does (Koopman, 2002). */
const BITS_AT_DISTANCE_FOUR = 91_607;

/** The chance that some pattern of at most `flips` among `bits` fits a code's checks, whatever the true one is. */
export function oddsOfFit(bits: number, flips: number, checkBits: number): number {
  let [term, sum] = [1, 1];
  for (let i = 1; i <= flips; i++) sum += term *= (bits - i + 1) / i;
  return sum / 2 ** checkBits;
}

/**
 * The chance that one flip seems to explain a failing CRC-32 which has another cause. It takes three flips or more,
 * and the checksums round it show how much rarer than one that is.
 */
export function oddsOfSingleFlip(bits: number, neighbours: readonly Checksum[]): number {
  const soundBits = neighbours.reduce(
    (sum, { state, length }) => sum + (state === 'holds' ? 8 * length : 0),
    0,
  );
  const mean = (bits * neighbours.filter(({ state }) => state === 'fails').length) / soundBits;
  const threeForOne = bits > BITS_AT_DISTANCE_FOUR ? 1 : Math.min(1, (mean ** 2 / 6) * Math.exp(mean));
  return (bits / 2 ** 32) * threeForOne;
}
