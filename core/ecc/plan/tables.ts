/** The look-up tables of each kind of code. All but the field's are linear maps, built from single bits. */
import type { BchCode, BitOrder, HammingCode, ReedSolomonCode } from '../../layout/model';
import { memoize } from '../../memoize';
import { bchParityBits, binaryPolynomialWithRoots, oddExponents, reducedPowers } from '../../codes/bch';
import { ADDRESS_FLIP, reorderTable } from '../../binary/bits';
import { type Field, fieldOf } from '../../codes/field';
import { messageSymbolBits, reedSolomonParityBits, reedSolomonParityIndex } from '../../codes/reed-solomon';

export interface CodeTables {
  readonly step: Int32Array;
  readonly syndromes: Int32Array;
  readonly parityIndexes: Uint16Array;
}

const LANES = 8;
const CACHED_CODES = 48;
const keyOf = (...args: unknown[]): string => JSON.stringify(args);

function concatenate(parts: readonly Int32Array[]): Int32Array {
  const joined = new Int32Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

function times<T>(count: number, item: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => item(index));
}

/** A vector of eight 16-bit lanes. */
function lanes(value: (lane: number) => number): Int32Array {
  const vector = new Uint16Array(LANES);
  for (let lane = 0; lane < LANES; lane++) vector[lane] = value(lane);
  return new Int32Array(vector.buffer);
}

/** A row for every value of `bits` bits: the XOR of the rows of those that are set. */
function linearTable(bits: number, rowOfBit: (bit: number) => Int32Array): Int32Array {
  const rows = times(bits, rowOfBit);
  const width = rows[0].length;
  const table = new Int32Array(width << bits);
  rows.forEach((row, bit) => {
    const half = width << bit;
    for (let i = 0; i < half; i++) table[half + i] = table[i] ^ row[i % width];
  });
  return table;
}

/** For each group of eight syndromes, a table per nibble of `bits` bits. `syndrome` gives one bit's share. */
function syndromeTable(
  bits: number,
  order: BitOrder,
  count: number,
  syndrome: (place: number, index: number) => number,
): Int32Array {
  const nibbleTable = (group: number, nibble: number): Int32Array =>
    linearTable(4, (bit) => {
      const place = (4 * nibble + bit) ^ ADDRESS_FLIP[order];
      const index = (lane: number): number => group * LANES + lane;
      return lanes((lane) => (place < bits && index(lane) < count ? syndrome(place, index(lane)) : 0));
    });
  const nibbles = 2 * Math.ceil(bits / 8);
  return concatenate(
    times(Math.ceil(count / LANES), (group) => times(nibbles, (nibble) => nibbleTable(group, nibble))).flat(),
  );
}

/** Logarithms, solutions of y² + y = c and y³ + y = c, and powers, as `../assembly/resident.ts` takes them. */
export const fieldTables = memoize(16, keyOf, (poly: number): Uint16Array => {
  const { order, exp, log } = fieldOf(poly);
  const size = order + 1;
  const tables = new Uint16Array(3 * size + exp.length);
  tables.set(log);
  for (let y = 1; y < size; y++) {
    const square = exp[2 * log[y]];
    tables[size + (square ^ y)] = y | 1;
    tables[2 * size + (exp[log[square] + log[y]] ^ y)] = y;
  }
  tables.set(exp, 3 * size);
  return tables;
});

/** What each byte of an 8-byte step adds to the remainder by a factor of the generator. */
function divisionTable(factor: bigint, order: BitOrder): Int32Array[] {
  const reorder = reorderTable('msb', order);
  const rows = reducedPowers(factor, 64).map((power) => {
    const row = new Uint8Array(2 * LANES);
    row.set(power.map((byte) => reorder[byte]));
    return new Int32Array(row.buffer);
  });
  return times(8, (byte) => linearTable(8, (bit) => rows[63 - ((8 * byte + bit) ^ ADDRESS_FLIP[order])]));
}

/** Remainders are kept in the message's bit order, so these tables are too. */
export const bchTables = memoize(CACHED_CODES, keyOf, (code: BchCode, order: BitOrder): CodeTables => {
  const field = fieldOf(code.poly);
  const exponents = oddExponents(code);
  const factors = times(Math.ceil(code.t / LANES), (group) =>
    binaryPolynomialWithRoots(code.poly, exponents.slice(group * LANES, (group + 1) * LANES)),
  );
  // The division pads the parity to whole steps and, like an encoder, shifts by the factor's degree. Parity
  // that is only added to the remainder gets neither.
  const padding = factors.length === 1 ? -bchParityBits(code) : -bchParityBits(code) & 63;
  return {
    step: concatenate(factors.flatMap((factor) => divisionTable(factor, order))),
    syndromes: syndromeTable(8 * field.m, order, code.t, (bit, index) =>
      field.power(-exponents[index] * (padding + 1 + bit)),
    ),
    parityIndexes: new Uint16Array(),
  };
});

/** For each group of eight syndromes, vectors built from `value` at the exponents of their roots. */
function rootGroups(code: ReedSolomonCode): ((value: (root: number) => number) => Int32Array)[] {
  return times(Math.ceil((2 * code.t) / LANES), (group) => (value) => {
    const index = (lane: number): number => group * LANES + lane;
    return lanes((lane) => (index(lane) < 2 * code.t ? value(code.firstRoot + index(lane)) : 0));
  });
}

/** What `multiplyLanes` needs to multiply each lane by its root to the power `exponent`. */
function laneFactors(
  field: Field,
  vector: ReturnType<typeof rootGroups>[number],
  exponent: number,
): Int32Array {
  return concatenate(times(16, (bit) => vector((root) => field.power(bit + root * exponent))));
}

/** Horner's rule always starts at the first byte. If that has the lowest degree, it runs on inverse roots. */
export const reedSolomonTables = memoize(CACHED_CODES, keyOf, (code: ReedSolomonCode): CodeTables => {
  const field = fieldOf(code.poly);
  const direction = code.dataOrder === 'highest-first' ? 1 : -1;
  const parityIndexes = Uint16Array.from({ length: 2 * code.t * field.m }, (_, i) =>
    reedSolomonParityIndex(code, Math.floor(i / field.m), i % field.m),
  );
  // The kernel spreads each packed symbol over two bytes, lowest first.
  const width = code.packedData ? 2 : 1;
  const step = rootGroups(code).flatMap((vector) => [
    ...times(8, (byte) => {
      const degree = direction * Math.floor((7 - byte) / width);
      return linearTable(8, (bit) => vector((root) => field.power(8 * (byte % width) + bit + root * degree)));
    }),
    laneFactors(field, vector, (8 / width) * direction),
  ]);
  const syndromes = syndromeTable(reedSolomonParityBits(code), 'msb', 2 * code.t, (parityBit, index) => {
    const i = parityIndexes.indexOf(parityBit);
    return i < 0 ? 0 : field.power((i % field.m) + (code.firstRoot + index) * Math.floor(i / field.m));
  });
  return { step: concatenate(step), syndromes, parityIndexes };
});

/** Horner's rule leaves the last message symbol at degree 0; these factors lift it to where it belongs. */
export const reedSolomonScale = memoize(
  CACHED_CODES,
  keyOf,
  (code: ReedSolomonCode, messageBytes: number) => {
    const symbols = Math.ceil((8 * messageBytes) / messageSymbolBits(code));
    const degree = 2 * code.t + (code.dataOrder === 'highest-first' ? 0 : symbols - 1);
    return concatenate(rootGroups(code).map((vector) => laneFactors(fieldOf(code.poly), vector, degree)));
  },
);

/** The two "syndromes" are the parities for set and for clear address bits. */
export const hammingTables = memoize(CACHED_CODES, keyOf, ({ bits }: HammingCode): CodeTables => {
  const name = (half: number, addressBit: number): string => `${half === 0 ? 's' : 'c'}${addressBit}`;
  const parityIndexes = Uint16Array.from({ length: 32 }, (_, i) =>
    bits.findIndex((bit) => bit === name(i >> 4, i & 15)),
  );
  const syndromes = syndromeTable(bits.length, 'msb', 2, (parityBit, half) => {
    const i = parityIndexes.indexOf(parityBit);
    return i >> 4 === half ? 1 << (i & 15) : 0;
  });
  return { step: new Int32Array(), syndromes, parityIndexes };
});
