/**
 * Divides by a polynomial of degree 128 or less, 8 bytes a step. The remainder's first 8 bytes are XORed with
 * the dividend's next 8; each resulting byte picks a row of its own table, and the rows are XORed onto the rest
 * of the remainder. The remainder is kept in the bit order of the message, so bytes go in as they are stored.
 */
import { SIDE_BY_SIDE, VECTOR } from './plan';
import { STEP_TABLE } from './resident';
import { get, set } from './words';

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

/** Held in registers, the remainders would be slower: V8 then loads all rows first, and spills them. */
const REMAINDERS = memory.data(SIDE_BY_SIDE * 16, 64);
const DIVIDENDS = memory.data(SIDE_BY_SIDE * 4, 16);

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

export function clearRemainders(): void {
  for (let turn = 0; turn < SIDE_BY_SIDE; turn++) v128.store(REMAINDERS + turn * VECTOR, i8x16.splat(0));
}

export function setDividend(turn: i32, address: usize): void {
  set(DIVIDENDS, turn, address as i32);
}

function takeTurn(turn: i32, at: usize): void {
  step(REMAINDERS + turn * VECTOR, get(DIVIDENDS, turn) + at);
}

/** Takes in more bytes of each dividend. A step waits for the one before, so eight divisions take turns. */
export function divide(offset: usize, bytes: usize): void {
  const rest = bytes & 7;
  const end = offset + bytes - rest;
  for (let at = offset; at < end; at += 8) {
    takeTurn(0, at);
    takeTurn(1, at);
    takeTurn(2, at);
    takeTurn(3, at);
    takeTurn(4, at);
    takeTurn(5, at);
    takeTurn(6, at);
    takeTurn(7, at);
  }
  if (rest === 0) return;
  for (let turn = 0; turn < SIDE_BY_SIDE; turn++)
    shortStep(REMAINDERS + turn * VECTOR, get(DIVIDENDS, turn) + end, rest);
}

export function remainderOf(turn: i32): v128 {
  return v128.load(REMAINDERS + turn * VECTOR);
}
