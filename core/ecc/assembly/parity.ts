import { applyMoves } from './moves';
import { Code, Codeword, VECTOR } from './plan';

/** The room that a code's parity takes, in whole vectors. */
export function parityWidth(code: Code): usize {
  return (((code.parityBits + 127) >> 7) as usize) * VECTOR;
}

/** Gathers the stored parity, less the plan's constant: what is left is linear in the stored message. */
export function gatherParity(codeword: Codeword, page: usize, target: usize, width: usize): void {
  for (let at: usize = 0; at < width; at += VECTOR)
    v128.store(target + at, v128.load(codeword.parityConstant + at));
  applyMoves(codeword.parityMoves, codeword.parityMovesEnd, page, target);
}

/** The `group`-th eight syndromes of some bytes. They are linear in them, so each nibble looks its share up. */
export function syndromesOf(code: Code, group: i32, bytes: usize, count: usize): v128 {
  let table = code.syndromeTable + group * count * 32 * VECTOR;
  let sum = i8x16.splat(0);
  for (let at: usize = 0; at < count; at++, table += 32 * VECTOR) {
    const byte = load<u8>(bytes + at) as usize;
    sum = v128.xor(
      sum,
      v128.xor(v128.load(table + ((byte & 15) << 4)), v128.load(table + (byte & 0xf0), 16 * VECTOR)),
    );
  }
  return sum;
}
