import type { HammingBit, HammingCode } from './types';
import { popCount, setBit } from '../binary/bits';

/** How many bits it takes to name one bit of a step. */
export function hammingAddressBits({ step }: Pick<HammingCode, 'step'>): number {
  return Math.log2(step) + 3;
}

/** The parities that a code of this step stores, in no particular order. */
export function hammingChecks(step: number): HammingBit[] {
  return Array.from({ length: hammingAddressBits({ step }) }, (_, bit): HammingBit[] => [
    `s${bit}`,
    `c${bit}`,
  ]).flat();
}

const BYTE_PARITIES = Uint8Array.from({ length: 256 }, (_, value) => popCount(value) & 1);

/** The XOR of the numbers of each byte value's 1 bits. */
const BIT_ADDRESSES = Uint8Array.from({ length: 256 }, (_, value) =>
  [1, 2, 3, 4, 5, 6, 7].reduce((sum, bit) => (value & (1 << bit) ? sum ^ bit : sum), 0),
);

export function hammingEncoder(code: HammingCode): (message: Uint8Array) => Uint8Array {
  // Which bit of "set" parities below "clear" ones each stored bit takes.
  const picks = code.bits.map((name) =>
    name === '-' ? 0 : 1 << (Number(name.slice(1)) + (name.startsWith('c') ? 16 : 0)),
  );
  return (message) => {
    // The XOR of the addresses of all 1 bits is, bit for bit, the parities over "address bit set".
    let columns = 0;
    let set = 0;
    for (let at = 0; at < message.length; at++) {
      columns ^= message[at];
      set ^= -BYTE_PARITIES[message[at]] & (at << 3);
    }
    set ^= BIT_ADDRESSES[columns];
    const checks = set | ((set ^ -BYTE_PARITIES[columns]) << 16);

    const parity = new Uint8Array(Math.ceil(picks.length / 8));
    picks.forEach((pick, index) => checks & pick && setBit(parity, index));
    return parity;
  };
}
