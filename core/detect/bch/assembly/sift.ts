/**
 * Finds the polynomials under which a word has few flips, eight at a time and without a locator.
 *
 * By Newton's identities, (S₁ + S₃x + …) / (1 + S₂x + …) is the odd part of the locator over its even part. Its
 * continued fraction therefore ends after as many steps as there are flips. Each step makes a row of the two before,
 * with one look-up an entry: a quarter of the work of Berlekamp and Massey. A zero that turns up by chance spoils
 * its lane, which loses a few words in a hundred.
 */
import { lacksLog, lookUp, minus, order, plus, ZECH } from './field';
import { VALUE_LOGS } from './spectrum';

const MOST_DEPTH = 128;
const MOST_POLYNOMIALS = 1800;
const ROW_BYTES = 16 * MOST_DEPTH;

/** For each vector of polynomials, where S₁, S₃, … lie in `VALUE_LOGS`. */
export const PLACES = memory.data((MOST_POLYNOMIALS / 8) * ROW_BYTES, 16);
/** The numbers of the polynomials that passed. */
export const PASSED = memory.data(2 * MOST_POLYNOMIALS, 16);

const ODD = memory.data(ROW_BYTES, 16);
const EVEN = memory.data(ROW_BYTES, 16);

/** A syndrome of zero is taken for one, so a word without flips passes as one with a flip at degree 0. */
function takeSyndromes(places: usize, depth: i32, orders: v128): void {
  for (let at = 0; at < 16 * depth; at += 16) {
    const logs = lookUp(VALUE_LOGS, v128.load(places + at));
    v128.store(ODD + at, v128.andnot(logs, lacksLog(logs)));
  }
  v128.store(EVEN, i16x8.splat(0));
  for (let j = 1; j < depth; j++) {
    const half = v128.load((j & 1 ? ODD : EVEN) + 16 * (j >> 1));
    v128.store(EVEN + 16 * j, plus(half, half, orders));
  }
}

/** A bit for each lane in which some row begins with two zeros. */
function endingLanes(depth: i32, orders: v128): i32 {
  let older: usize = EVEN;
  let newer: usize = ODD;
  let ended = i16x8.splat(0);
  for (let length = depth; length >= 3; length--) {
    const scale = minus(v128.load(older), v128.load(newer), orders);
    const first = v128.xor(v128.load(older, 16), plus(v128.load(newer, 16), scale, orders));
    const second = v128.xor(v128.load(older, 32), plus(v128.load(newer, 32), scale, orders));
    ended = v128.or(ended, i16x8.eq(v128.or(first, second), i16x8.splat(0)));
    for (let at = 16; at < 16 * length; at += 16) {
      const own = v128.load(older + at);
      const ratio = minus(plus(v128.load(newer + at), scale, orders), own, orders);
      v128.store(older + at - 16, plus(own, lookUp(ZECH, ratio), orders));
    }
    const made = older;
    older = newer;
    newer = made;
  }
  return i16x8.bitmask(ended);
}

/** How many polynomials show at most `depth` - 2 flips. */
export function sift(polynomials: i32, depth: i32): i32 {
  const orders = i16x8.splat(order as i16);
  let count = 0;
  for (let first = 0; first < polynomials; first += 8) {
    takeSyndromes(PLACES + (first >> 3) * ROW_BYTES, depth, orders);
    for (let lanes = endingLanes(depth, orders); lanes !== 0; lanes &= lanes - 1)
      if (first + ctz(lanes) < polynomials) store<u16>(count++ << 1, first + ctz(lanes), PASSED);
  }
  return count;
}
