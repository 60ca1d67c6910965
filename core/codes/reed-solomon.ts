import type { ReedSolomonCode } from './types';
import { memoize } from '../memoize';
import { setBit } from '../binary/bits';
import { degreeOf, fieldOf } from './field';

export function reedSolomonParityBits({ t, poly }: ReedSolomonCode): number {
  return 8 * Math.ceil((2 * t * degreeOf(poly)) / 8);
}

export function messageSymbolBits({ packedData, poly }: ReedSolomonCode): number {
  return packedData ? degreeOf(poly) : 8;
}

/** The symbol of m bits that starts at a bit of some bytes. Bits beyond their end are zero. */
export function packedSymbol(
  bytes: Uint8Array,
  bit: number,
  m: number,
  packing: ReedSolomonCode['packing'],
): number {
  const at = bit >> 3;
  const window =
    packing === 'little-endian'
      ? (bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16)) >> (bit & 7)
      : ((bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2]) >> (24 - m - (bit & 7));
  return window & ((1 << m) - 1);
}

export function packedSymbols(
  bytes: Uint8Array,
  m: number,
  packing: ReedSolomonCode['packing'],
): Uint16Array {
  return new Uint16Array(Math.ceil((8 * bytes.length) / m)).map((_, i) =>
    packedSymbol(bytes, i * m, m, packing),
  );
}

/** Where in the parity stream bit `bit` of the coefficient of x^`degree` is stored. */
export function reedSolomonParityIndex(code: ReedSolomonCode, degree: number, bit: number): number {
  const m = degreeOf(code.poly);
  const slot = code.slotOrder === 'lowest-first' ? degree : 2 * code.t - 1 - degree;
  return code.packing === 'little-endian' ? (slot * m + bit) ^ 7 : slot * m + m - 1 - bit;
}

/** For each symbol, its product with the generator, highest degree first and without the leading term. */
const generatorMultiples = memoize(
  16,
  ({ t, poly, firstRoot }: ReedSolomonCode) => `${t}/${poly}/${firstRoot}`,
  ({ t, poly, firstRoot }) => {
    const field = fieldOf(poly);
    const generator = field.polynomialWithRoots(Array.from({ length: 2 * t }, (_, i) => firstRoot + i));
    return new Uint16Array((field.order + 1) * 2 * t).map((_, i) =>
      field.multiply(Math.floor(i / (2 * t)), generator[2 * t - 1 - (i % (2 * t))]),
    );
  },
);

function divide(message: ArrayLike<number>, multiples: Uint16Array, symbols: number): Uint16Array {
  const remainder = new Uint16Array(symbols + 1);
  for (let at = 0; at < message.length; at++) {
    const row = (message[at] ^ remainder[0]) * symbols;
    for (let i = 0; i < symbols; i++) remainder[i] = remainder[i + 1] ^ multiples[row + i];
  }
  return remainder;
}

/** Gives (message · x^2t) modulo the generator, packed as it is stored. */
export function reedSolomonEncoder(code: ReedSolomonCode): (message: Uint8Array) => Uint8Array {
  const multiples = generatorMultiples(code);
  const symbols = 2 * code.t;
  const m = degreeOf(code.poly);
  return (bytes) => {
    const message = code.packedData ? packedSymbols(bytes, m, code.packing) : bytes;
    const highestFirst = code.dataOrder === 'highest-first' ? message : message.toReversed();
    const remainder = divide(highestFirst, multiples, symbols);
    const parity = new Uint8Array(reedSolomonParityBits(code) / 8);
    for (let i = 0; i < symbols; i++) {
      for (let bit = 0; bit < m; bit++) {
        if (remainder[i] & (1 << bit)) setBit(parity, reedSolomonParityIndex(code, symbols - 1 - i, bit));
      }
    }
    return parity;
  };
}
