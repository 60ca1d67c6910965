/** Builds the moves of `../assembly/moves.ts`. */
import type { BitOrder } from '../../layout/model';
import { memoize } from '../../memoize';
import { bitMask, setBits } from '../../binary/bits';

export interface Move {
  readonly sourceBit: number;
  readonly targetBit: number;
  readonly bits: number;
}

const VECTOR = 16;
const MOVE_BYTES = 7 * VECTOR;
/** A copy leaves WebAssembly, which pays only from this length on. */
const FEWEST_COPIED_BYTES = 128;

/** What each nibble of a source byte, and of the one after it, adds to a target byte `shift` bits further on. */
const nibbleTables = memoize(
  72,
  (shift: number, from: BitOrder, to: BitOrder) => `${shift}${from}${to}`,
  (shift, from, to) => {
    const tables = new Uint8Array(4 * VECTOR);
    for (let bit = 0; bit < 8; bit++) {
      const mask = bitMask(bit + shift, from);
      const table = (bit + shift < 8 ? 0 : 2) + (mask < 0x10 ? 0 : 1);
      for (let nibble = 0; nibble < 16; nibble++) {
        if (nibble & (mask | (mask >> 4))) tables[table * VECTOR + nibble] |= bitMask(bit, to);
      }
    }
    return tables;
  },
);

export function packMoves(moves: readonly Move[], from: BitOrder, to: BitOrder): Uint8Array {
  const packed = new Uint8Array(moves.length * MOVE_BYTES);
  const words = new Int32Array(packed.buffer);
  moves.forEach(({ sourceBit, targetBit, bits }, index) => {
    const lead = targetBit % 8;
    const span = Math.floor((lead + bits - 1) / (8 * VECTOR)) * VECTOR;
    const at = index * MOVE_BYTES;
    const isPlain =
      from === to && (sourceBit | targetBit | bits) % 8 === 0 && bits / 8 >= FEWEST_COPIED_BYTES;
    words.set([(sourceBit - lead) >> 3, targetBit >> 3, span, isPlain ? bits / 8 : 0], at / 4);
    setBits(packed.subarray(at + VECTOR), lead, 8 * VECTOR, to);
    setBits(packed.subarray(at + 2 * VECTOR), 0, lead + bits - 8 * span, to);
    packed.set(nibbleTables((sourceBit - lead) & 7, from, to), at + 3 * VECTOR);
  });
  return packed;
}

/** The moves that lay ranges end to end, from `targetBit` on. A number leaves a gap of that many bytes. */
export function movesInSequence(
  parts: readonly ({ readonly start: number; readonly end: number } | number)[],
  targetBit = 0,
): Move[] {
  const moves: Move[] = [];
  for (const part of parts) {
    const bits = typeof part === 'number' ? part * 8 : part.end - part.start;
    if (typeof part !== 'number' && bits > 0) moves.push({ sourceBit: part.start, targetBit, bits });
    targetBit += bits;
  }
  return moves;
}
