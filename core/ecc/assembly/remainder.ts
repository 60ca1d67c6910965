/**
 * Divides by a polynomial of degree 128 or less, 8 bytes a step. The remainder's first 8 bytes are XORed with
 * the dividend's next 8; the result picks rows of the step table, which are XORed onto the rest of the
 * remainder. The remainder is kept in the bit order of the message, so bytes go in as they are stored.
 */
import { SIDE_BY_SIDE, VECTOR } from './plan';
import { pickedRows, pickRows } from './step-table';
import { get, set } from './words';

/** Held in registers, the remainders would be slower: V8 then loads all rows first, and spills them. */
const REMAINDERS = memory.data(SIDE_BY_SIDE * 16, 64);
const DIVIDENDS = memory.data(SIDE_BY_SIDE * 4, 16);

export function clearRemainders(): void {
  for (let turn = 0; turn < SIDE_BY_SIDE; turn++) v128.store(REMAINDERS + turn * VECTOR, i8x16.splat(0));
}

export function setDividend(turn: i32, address: usize): void {
  set(DIVIDENDS, turn, address as i32);
}

export function remainderOf(turn: i32): v128 {
  return v128.load(REMAINDERS + turn * VECTOR);
}

function withDividend(remainder: v128, turn: i32, at: usize): v128 {
  return v128.xor(remainder, v128.load(get(DIVIDENDS, turn) + at));
}

function finishStep(turn: i32): v128 {
  const remainder = v128.xor(pickedRows(turn), v128.load64_zero(REMAINDERS + turn * VECTOR, 8));
  v128.store(REMAINDERS + turn * VECTOR, remainder);
  return remainder;
}

/** Finishes one step and begins the next. */
function takeTurn(turn: i32, at: usize): void {
  pickRows(turn, withDividend(finishStep(turn), turn, at));
}

function wholeSteps(start: usize, end: usize): void {
  for (let turn = 0; turn < SIDE_BY_SIDE; turn++)
    pickRows(turn, withDividend(remainderOf(turn), turn, start));
  for (let at = start + 8; at < end; at += 8) {
    takeTurn(0, at);
    takeTurn(1, at);
    takeTurn(2, at);
    takeTurn(3, at);
    takeTurn(4, at);
    takeTurn(5, at);
    takeTurn(6, at);
    takeTurn(7, at);
  }
  for (let turn = 0; turn < SIDE_BY_SIDE; turn++) finishStep(turn);
}

/** Fewer than 8 bytes take the last tables, and zeros take the others. */
function shortStep(at: usize, count: i32): void {
  for (let turn = 0; turn < SIDE_BY_SIDE; turn++)
    pickRows(turn, i64x2.shl(withDividend(remainderOf(turn), turn, at), 64 - 8 * count));
  const places = i8x16.add(
    i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15),
    i8x16.splat(count as i8),
  );
  for (let turn = 0; turn < SIDE_BY_SIDE; turn++)
    v128.store(
      REMAINDERS + turn * VECTOR,
      v128.xor(pickedRows(turn), i8x16.swizzle(remainderOf(turn), places)),
    );
}

/** Takes in more bytes of each dividend. A step waits for the one before, so the divisions take turns. */
export function divide(offset: usize, bytes: usize): void {
  const whole = bytes & ~7;
  if (whole > 0) wholeSteps(offset, offset + whole);
  if (whole < bytes) shortStep(offset + whole, (bytes - whole) as i32);
}
