/**
 * xz's filters, undone in place. Those for machine code made the targets of calls absolute, so that they repeat.
 * `start` is the address of the first byte.
 */
import { Malformed } from '../../binary/malformed';

type Filter = (code: DataView, start: number) => void;

/** For an instruction set of aligned 32-bit words. `undo` gives the word as it was. */
function eachWord(isLittle: boolean, undo: (word: number, address: number) => number): Filter {
  return (code, start) => {
    for (let at = 0; at + 4 <= code.byteLength; at += 4)
      code.setInt32(at, undo(code.getInt32(at, isLittle), start + at), isLittle);
  };
}

/** `word`, with `amount` taken from the field under `mask`. */
const lessened = (word: number, mask: number, amount: number) => (word & ~mask) | ((word - amount) & mask);

const powerPc = eachWord(false, (word, address) =>
  (word & 0xfc000003) === 0x48000001 ? lessened(word, 0x03fffffc, address) : word,
);

const arm = eachWord(true, (word, address) =>
  word >>> 24 === 0xeb ? lessened(word, 0xffffff, (address + 8) >>> 2) : word,
);

const sparc = eachWord(false, (word, address) => {
  if (word >>> 22 !== 0x100 && word >>> 22 !== 0x1ff) return word;
  const target = ((word - (address >>> 2)) << 9) >> 9;
  return 0x40000000 | (target & 0x3fffffff);
});

const arm64 = eachWord(true, (word, address) => {
  if (word >>> 26 === 0x25) return lessened(word, 0x03ffffff, address >>> 2);
  if (((word >>> 24) & 0x9f) !== 0x90) return word;
  // ADRP, whose page number is in two fields. Only those within 512 MiB were changed.
  const page = ((word >>> 29) & 3) | ((word >>> 3) & 0x1ffffc);
  if ((page + 0x20000) & 0x1c0000) return word;
  const target = ((page - (address >>> 12)) << 14) >> 14;
  return (word & 0x9000001f) | ((target & 3) << 29) | ((target & 0x1ffffc) << 3);
});

/** A call is two half-words with 11 bits of its target each. */
const armThumb: Filter = (code, start) => {
  for (let at = 0; at + 4 <= code.byteLength; at += 2) {
    const [high, low] = [code.getUint16(at, true), code.getUint16(at + 2, true)];
    if (high >> 11 !== 0x1e || low >> 11 !== 0x1f) continue;
    const target = (((high & 0x7ff) << 11) | (low & 0x7ff)) - ((start + at + 4) >>> 1);
    code.setUint16(at, 0xf000 | ((target >> 11) & 0x7ff), true);
    code.setUint16((at += 2), 0xf800 | (target & 0x7ff), true);
  }
};

const isSignByte = (byte: number) => (byte & 0xff) === 0 || (byte & 0xff) === 0xff;

/**
 * E8 or E9, then a near target: one whose top byte is 00 or FF. Such opcodes that were left alone in the three bytes
 * before overlap it. With two of them it is left alone too. With one, that one's top byte must not come to look near.
 */
const x86: Filter = (code, start) => {
  let leftAlone: number[] = [];
  for (let at = 0; at + 5 <= code.byteLength; at++) {
    if ((code.getUint8(at) & 0xfe) !== 0xe8) continue;
    leftAlone = leftAlone.filter((earlier) => at - earlier <= 3);
    const overlaps =
      leftAlone.length > 1 || leftAlone.some((earlier) => isSignByte(code.getUint8(earlier + 4)));
    if (overlaps || !isSignByte(code.getUint8(at + 4))) {
      leftAlone.push(at);
      continue;
    }
    const next = start + at + 5;
    let target = code.getInt32(at + 1, true) - next;
    if (leftAlone.length === 1) {
      const sharedBits = 32 - 8 * (at - leftAlone[0]);
      if (isSignByte(target >> (sharedBits - 8))) target = (target ^ ((1 << sharedBits) - 1)) - next;
    }
    code.setInt32(at + 1, (target << 7) >> 7, true);
    at += 4;
  }
};

const DELTA = 3;
const CODE_FILTERS: Partial<Record<number, Filter>> = {
  4: x86,
  5: powerPc,
  7: arm,
  8: armThumb,
  9: sparc,
  10: arm64,
};

export function undoFilter(id: number, properties: Uint8Array, bytes: Uint8Array): void {
  if (id === DELTA && properties.length === 1) {
    const distance = properties[0] + 1;
    for (let at = distance; at < bytes.length; at++) bytes[at] += bytes[at - distance];
    return;
  }
  const filter = CODE_FILTERS[id];
  if (!filter) throw new Malformed(`xz's filter ${id} is not supported.`);
  const start = properties.reduceRight((sum, byte) => sum * 256 + byte, 0);
  filter(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), start);
}
