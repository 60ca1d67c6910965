/** The difference between the parity that a message calls for and the parity that is stored. */
import { applyMoves } from './moves';
import { Code, Codeword, VECTOR } from './plan';

/** XORs the stored parity and the plan's constant onto `difference`. Returns whether any bit is left. */
export function addStoredParity(codeword: Codeword, page: usize, difference: usize, width: usize): bool {
  applyMoves(codeword.parityMoves, codeword.parityMovesEnd, page, difference);
  let any = i8x16.splat(0);
  for (let at: usize = 0; at < width; at += VECTOR) {
    const vector = v128.xor(v128.load(difference + at), v128.load(codeword.parityConstant + at));
    v128.store(difference + at, vector);
    any = v128.or(any, vector);
  }
  return v128.any_true(any);
}

/** The `group`-th eight syndromes of a parity difference. They are linear in it, so nibbles look them up. */
export function syndromesOf(code: Code, difference: usize, group: i32): v128 {
  const bytes = ((code.parityBits + 7) >> 3) as usize;
  let table = code.syndromeTable + group * bytes * 32 * VECTOR;
  let sum = i8x16.splat(0);
  for (let at: usize = 0; at < bytes; at++, table += 32 * VECTOR) {
    const byte = load<u8>(difference + at) as usize;
    sum = v128.xor(
      sum,
      v128.xor(v128.load(table + ((byte & 15) << 4)), v128.load(table + (byte & 0xf0), 16 * VECTOR)),
    );
  }
  return sum;
}
