import { InputError } from '../../core/errors';
import type { Random } from '../../core/random';

const EXTREMES = [0, 1, 0x7f, 0x80, 0xff];

/** A copy with a few bits flipped, bytes or words set to extremes, or stretches moved. */
export function mutate(original: Uint8Array, random: Random, within = original.length): Uint8Array {
  const bytes = original.slice();
  for (let edits = 1 + random.below(6); edits > 0; edits--) {
    const at = random.below(within);
    random.pick([
      () => (bytes[at] ^= 1 << random.below(8)),
      () => (bytes[at] = random.below(256)),
      () => bytes.fill(random.pick(EXTREMES), at, at + random.pick([1, 2, 4])),
      () => bytes.copyWithin(at, random.below(within), random.below(within)),
    ])();
  }
  return bytes;
}

/** The action's result, or undefined for a clear refusal. Any other error fails the test. */
export function orRefusal<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
