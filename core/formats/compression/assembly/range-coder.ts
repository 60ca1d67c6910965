/** Gives bits, most with an adaptive probability of their own. A `table` is an index into the probabilities. */
import { ODDS } from './memory';

export const CERTAIN: u32 = 2048;
/** Below this the range takes in another byte. */
const LEAST_RANGE: u32 = 1 << 24;

let range: u32 = 0;
export let code: u32 = 0;
/** The address of the next byte. */
export let read: usize = 0;

export function startCoder(firstCode: u32): void {
  range = u32.MAX_VALUE;
  code = firstCode;
}

export function readFrom(address: usize): void {
  read = address;
}

function oddsAt(index: u32): u32 {
  return load<u16>(index << 1, ODDS);
}

function setOdds(index: u32, odds: u32): void {
  store<u16>(index << 1, odds, ODDS);
}

function normalise(): void {
  if (range >= LEAST_RANGE) return;
  range <<= 8;
  code = (code << 8) | load<u8>(read++);
}

/** For a bit that the caller branches on anyway. */
export function bit(index: u32): bool {
  const odds = oddsAt(index);
  const bound = (range >> 11) * odds;
  if (code < bound) {
    range = bound;
    setOdds(index, odds + ((CERTAIN - odds) >> 5));
    normalise();
    return false;
  }
  range -= bound;
  code -= bound;
  setOdds(index, odds - (odds >> 5));
  normalise();
  return true;
}

/** Adds bits to `node` until it reaches `end`. They are too even to predict, so it selects in place of branching. */
export function descend(table: u32, node: u32, end: u32): u32 {
  let width = range;
  let rest = code;
  let odds = oddsAt(table + node);
  while (node < end) {
    // Fetching both before the bit is known takes the wait for memory out of the chain.
    const afterZero = oddsAt(table + 2 * node);
    const afterOne = oddsAt(table + 2 * node + 1);
    const bound = (width >> 11) * odds;
    const isOne = rest >= bound;
    setOdds(table + node, select<u32>(odds - (odds >> 5), odds + ((CERTAIN - odds) >> 5), isOne));
    width = select<u32>(width - bound, bound, isOne);
    rest = select<u32>(rest - bound, rest, isOne);
    odds = select<u32>(afterOne, afterZero, isOne);
    node = 2 * node + u32(isOne);
    if (width >= LEAST_RANGE) continue;
    width <<= 8;
    rest = (rest << 8) | load<u8>(read++);
  }
  range = width;
  code = rest;
  return node;
}

/** `count` bits, the highest first. Those read so far choose the next one's probability. */
export function tree(table: u32, count: u32): u32 {
  return descend(table, 1, 1 << count) - (1 << count);
}

/** The same for at most 8 bits, the lowest first. */
export function treeLowestFirst(table: u32, count: u32): u32 {
  let bits = tree(table, count);
  bits = ((bits & 0x55) << 1) | ((bits >> 1) & 0x55);
  bits = ((bits & 0x33) << 2) | ((bits >> 2) & 0x33);
  return (((bits & 0x0f) << 4) | (bits >> 4)) >> (8 - count);
}

/** Bits with no probability. */
export function evenBits(count: u32): u32 {
  let width = range;
  let rest = code;
  let value: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    width >>= 1;
    const isOne = rest >= width;
    rest = select<u32>(rest - width, rest, isOne);
    value = 2 * value + u32(isOne);
    if (width >= LEAST_RANGE) continue;
    width <<= 8;
    rest = (rest << 8) | load<u8>(read++);
  }
  range = width;
  code = rest;
  return value;
}
