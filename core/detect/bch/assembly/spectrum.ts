/** A word's value at many roots β = α^step. A vector holds eight roots. */
import { degree, EXP, lacksLog, LOG, lookUp, minus, multiples, order, plus } from './field';

/** GF(2^15) has 2,190 classes of conjugates. */
const MOST_ROOT_BYTES = 2 * 2192;
const BYTE_VALUES = 256;
const MOST_CONJUGATES = 16;

export const STEPS = memory.data(MOST_ROOT_BYTES, 16);
export const VALUES = memory.data(MOST_ROOT_BYTES, 16);
/** The bytes or the values that are added next. */
export const OPERAND = memory.data(MOST_ROOT_BYTES, 16);
/** For each vector of roots, the logarithms of their values and of each of their conjugates' in turn. */
export const VALUE_LOGS = memory.data(MOST_CONJUGATES * MOST_ROOT_BYTES, 16);
/** For each vector of roots and each byte, the logarithm of Σ bₖ·β⁻ᵏ over its bits. */
const BYTE_LOGS = memory.data(BYTE_VALUES * MOST_ROOT_BYTES, 16);

/** Once `STEPS` is filled. */
export function useRoots(count: i32): void {
  for (let at = 0; at < 2 * count; at += 16) {
    const table = BYTE_LOGS + BYTE_VALUES * at;
    for (let k = 7; k >= 0; k--) {
      const powers = lookUp(EXP, multiples(v128.load(STEPS + at), (order - k) % order));
      const size = 16 * (0x80 >> k);
      for (let entry = table; entry < table + size; entry += 16)
        v128.store(entry + size, v128.xor(v128.load(entry), powers));
    }
    for (let entry = table; entry < table + 16 * BYTE_VALUES; entry += 16)
      v128.store(entry, lookUp(LOG, v128.load(entry)));
  }
}

function product(logs: v128, weights: v128, orders: v128): v128 {
  return v128.andnot(lookUp(EXP, plus(logs, weights, orders)), lacksLog(logs));
}

/** Adds bytes whose first bit has the degree `top`. */
export function addBytes(roots: i32, length: i32, top: i32): void {
  const orders = i16x8.splat(order as i16);
  for (let at = 0; at < 2 * roots; at += 16) {
    const steps = v128.load(STEPS + at);
    const table = BYTE_LOGS + BYTE_VALUES * at;
    const stride = multiples(steps, 8 % order);
    let weights = multiples(steps, top);
    let values = v128.load(VALUES + at);
    for (let i = 0; i < length; i++) {
      values = v128.xor(
        values,
        product(v128.load(table + 16 * (load<u8>(i, OPERAND) as i32)), weights, orders),
      );
      weights = minus(weights, stride, orders);
    }
    v128.store(VALUES + at, values);
  }
}

/** Adds values, each times its root to the power `shift`. */
export function addValues(roots: i32, shift: i32): void {
  const orders = i16x8.splat(order as i16);
  for (let at = 0; at < 2 * roots; at += 16) {
    const added = product(
      lookUp(LOG, v128.load(OPERAND + at)),
      multiples(v128.load(STEPS + at), shift),
      orders,
    );
    v128.store(VALUES + at, v128.xor(v128.load(VALUES + at), added));
  }
}

/** A binary word's value at β² is the square of that at β. */
export function spreadOverConjugates(roots: i32): void {
  const orders = i16x8.splat(order as i16);
  for (let at = 0; at < 2 * roots; at += 16) {
    let logs = lookUp(LOG, v128.load(VALUES + at));
    const zeros = lacksLog(logs);
    for (let k = 0; k < degree; k++) {
      v128.store(VALUE_LOGS + MOST_CONJUGATES * at + 16 * k, v128.or(logs, zeros));
      logs = plus(logs, logs, orders);
    }
  }
}
