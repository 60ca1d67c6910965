/**
 * Divides by a polynomial of degree 128 or less, 8 bytes a step. The remainder's first 8 bytes are XORed with
 * the dividend's next 8; each resulting byte picks a row of its own table, and the rows are XORed onto the rest
 * of the remainder. The remainder is kept in the bit order of the message, so bytes go in as they are stored.
 */
import { VECTOR } from './plan';
import { STEP_TABLE } from './resident';

const TABLE: usize = 256 * VECTOR;

// A table's address is part of the instruction that reads it, so each has to be spelt out.
function firstRows(word: u32): v128 {
  return v128.xor(
    v128.xor(v128.load((word << 4) & 0xff0, STEP_TABLE), v128.load((word >> 4) & 0xff0, STEP_TABLE + TABLE)),
    v128.xor(
      v128.load((word >> 12) & 0xff0, STEP_TABLE + 2 * TABLE),
      v128.load((word >> 20) & 0xff0, STEP_TABLE + 3 * TABLE),
    ),
  );
}

function lastRows(word: u32): v128 {
  return v128.xor(
    v128.xor(
      v128.load((word << 4) & 0xff0, STEP_TABLE + 4 * TABLE),
      v128.load((word >> 4) & 0xff0, STEP_TABLE + 5 * TABLE),
    ),
    v128.xor(
      v128.load((word >> 12) & 0xff0, STEP_TABLE + 6 * TABLE),
      v128.load((word >> 20) & 0xff0, STEP_TABLE + 7 * TABLE),
    ),
  );
}

/** The XOR of the rows that the eight bytes of `word` pick in the resident step table. */
export function lookUp(word: u64): v128 {
  return v128.xor(firstRows(word as u32), lastRows((word >> 32) as u32));
}

/** Held in registers, the four remainders would be slower: V8 then loads all rows first, and spills them. */
const REMAINDERS = memory.data(4 * 16, 64);

function step(remainder: usize, bytes: usize): void {
  const rows = lookUp(load<u64>(remainder) ^ load<u64>(bytes));
  v128.store(remainder, v128.xor(rows, v128.load64_zero(remainder, 8)));
}

/** Fewer than 8 bytes take the last tables, and zeros take the others. */
function shortStep(remainder: usize, bytes: usize, count: usize): void {
  const rows = lookUp((load<u64>(remainder) ^ load<u64>(bytes)) << (64 - 8 * count));
  const places = i8x16.add(
    i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15),
    i8x16.splat(count as i8),
  );
  v128.store(remainder, v128.xor(rows, i8x16.swizzle(v128.load(remainder), places)));
}

export function beginFour(): void {
  for (let at: usize = 0; at < 4 * VECTOR; at += VECTOR) v128.store(REMAINDERS + at, i8x16.splat(0));
}

/** Each step waits for the one before, so four divisions take turns. */
export function divideFour(a: usize, b: usize, c: usize, d: usize, bytes: usize): void {
  const rest = bytes & 7;
  const end = bytes - rest;
  for (let at: usize = 0; at < end; at += 8) {
    step(REMAINDERS, a + at);
    step(REMAINDERS + VECTOR, b + at);
    step(REMAINDERS + 2 * VECTOR, c + at);
    step(REMAINDERS + 3 * VECTOR, d + at);
  }
  if (rest === 0) return;
  shortStep(REMAINDERS, a + end, rest);
  shortStep(REMAINDERS + VECTOR, b + end, rest);
  shortStep(REMAINDERS + 2 * VECTOR, c + end, rest);
  shortStep(REMAINDERS + 3 * VECTOR, d + end, rest);
}

export function remainderOf(division: i32): v128 {
  return v128.load(REMAINDERS + division * VECTOR);
}
