/** GF(2^m) up to m = 15, eight elements at a time. A product is a sum of logarithms, and a sum a Zech logarithm. */

/** What stands for the logarithm of zero. */
const NO_LOG = 0xffff;

/** Each has an entry for any 16 bits, so a lane that holds nonsense does no harm. */
export const EXP = memory.data(2 << 16, 16);
export const LOG = memory.data(2 << 16, 16);
/** The logarithm of 1 + α^i. */
export const ZECH = memory.data(2 << 16, 16);

export let order = 0;
export let degree = 0;

export function useField(poly: i32): void {
  degree = 31 - clz(poly);
  order = (1 << degree) - 1;
  for (let i = 0, element = 1; i < order; i++) {
    store<u16>(i << 1, element, EXP);
    store<u16>(element << 1, i, LOG);
    element = (element << 1) ^ (poly & -(element >> (degree - 1)));
  }
  for (let i = 1; i < order; i++) store<u16>(i << 1, load<u16>((load<u16>(i << 1, EXP) ^ 1) << 1, LOG), ZECH);
  store<u16>(LOG, NO_LOG);
}

export function lookUp(table: usize, indexes: v128): v128 {
  const low = i64x2.extract_lane(indexes, 0) as u64;
  const high = i64x2.extract_lane(indexes, 1) as u64;
  let found = v128.load16_splat(table + (((low as u32) & 0xffff) << 1));
  found = v128.load16_lane(table + (((low as u32) >> 16) << 1), found, 1);
  found = v128.load16_lane(table + ((((low >> 32) as u32) & 0xffff) << 1), found, 2);
  found = v128.load16_lane(table + (((low >> 48) as u32) << 1), found, 3);
  found = v128.load16_lane(table + (((high as u32) & 0xffff) << 1), found, 4);
  found = v128.load16_lane(table + (((high as u32) >> 16) << 1), found, 5);
  found = v128.load16_lane(table + ((((high >> 32) as u32) & 0xffff) << 1), found, 6);
  return v128.load16_lane(table + (((high >> 48) as u32) << 1), found, 7);
}

/** Of logarithms. Whichever of the two candidates has wrapped around is the larger. */
export function plus(a: v128, b: v128, orders: v128): v128 {
  const sum = i16x8.add(a, b);
  return i16x8.min_u(sum, i16x8.sub(sum, orders));
}

export function minus(a: v128, b: v128, orders: v128): v128 {
  const difference = i16x8.sub(a, b);
  return i16x8.min_u(difference, i16x8.add(difference, orders));
}

export function lacksLog(logs: v128): v128 {
  return i16x8.eq(logs, i16x8.splat(NO_LOG as i16));
}

function folded(values: v128): v128 {
  return i32x4.add(v128.and(values, i32x4.splat(order)), i32x4.shr_u(values, degree));
}

/** Logarithms times one number below the order. */
export function multiples(logs: v128, factor: i32): v128 {
  const factors = i16x8.splat(factor as i16);
  const low = folded(i32x4.extmul_low_i16x8_u(logs, factors));
  const high = folded(i32x4.extmul_high_i16x8_u(logs, factors));
  return plus(i16x8.narrow_i32x4_u(low, high), i16x8.splat(0), i16x8.splat(order as i16));
}
