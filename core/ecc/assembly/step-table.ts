/**
 * One step of a table-driven division, as in a slice-by-8 CRC: each of eight bytes picks a row of its own
 * table, and the rows are XORed. One vector shift turns all eight bytes into row offsets, which are stored in
 * a slot: half the instructions of picking them out of a word. Loading an offset right after its store would
 * stall the CPU, so several codewords are interleaved, each with its own slot.
 */
import { SIDE_BY_SIDE, VECTOR } from './plan';
import { STEP_TABLE } from './resident';

const TABLE: usize = 256 * VECTOR;
const OFFSETS = memory.data(SIDE_BY_SIDE * 16, 64);

/** Takes the vector's first eight bytes. */
export function pickRows(turn: i32, bytes: v128): void {
  v128.store(OFFSETS + turn * VECTOR, i16x8.shl(i16x8.extend_low_i8x16_u(bytes), 4));
}

// A table's address is part of the instruction that reads it, so each has to be spelt out.
function firstRows(offsets: usize): v128 {
  return v128.xor(
    v128.xor(v128.load(load<u16>(offsets), STEP_TABLE), v128.load(load<u16>(offsets, 2), STEP_TABLE + TABLE)),
    v128.xor(
      v128.load(load<u16>(offsets, 4), STEP_TABLE + 2 * TABLE),
      v128.load(load<u16>(offsets, 6), STEP_TABLE + 3 * TABLE),
    ),
  );
}

function lastRows(offsets: usize): v128 {
  return v128.xor(
    v128.xor(
      v128.load(load<u16>(offsets, 8), STEP_TABLE + 4 * TABLE),
      v128.load(load<u16>(offsets, 10), STEP_TABLE + 5 * TABLE),
    ),
    v128.xor(
      v128.load(load<u16>(offsets, 12), STEP_TABLE + 6 * TABLE),
      v128.load(load<u16>(offsets, 14), STEP_TABLE + 7 * TABLE),
    ),
  );
}

export function pickedRows(turn: i32): v128 {
  return v128.xor(firstRows(OFFSETS + turn * VECTOR), lastRows(OFFSETS + turn * VECTOR));
}
