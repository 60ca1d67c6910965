import { describe, expect, it } from 'vitest';
import { falseAcceptOdds, parityBits } from '../../../core/codes/codes';
import { Encoder } from '../../../core/ecc/encoder';
import { defaultPolynomial, fieldOf, isPrimitive, primitivePolynomials } from '../../../core/codes/field';
import { keyPages } from '../../../core/ecc/keystream';
import { bitLength } from '../../../core/layout/ranges';
import { plainLayout } from '../../support/layouts';
import { plainField } from './plain-field';

const hex = (bytes) => Buffer.from(bytes).toString('hex').toUpperCase();
const ramp = (length) => Uint8Array.from({ length }, (_, i) => i);
const bch = (t, poly = 0x201b) => ({ kind: 'bch', t, poly });
const rs = (dataOrder, slotOrder) => ({
  kind: 'rs',
  t: 4,
  poly: 0x409,
  firstRoot: 1,
  dataOrder,
  slotOrder,
  packing: 'little-endian',
});

function storedParity(code, message, fields = {}) {
  const layout = plainLayout(code, { pageSize: message.length, step: message.length, ...fields });
  return hex(new Encoder(layout).encode(message, 0).subarray(-bitLength(layout.codewords[0].parity) / 8));
}

describe('parity that other encoders give', () => {
  it.each([
    ['D0BB922450B420', bch(4), ramp(516), {}],
    ['DB4067D620D6C0334ABBEEB3EE', bch(8), ramp(516), {}],
    ['46EDC5B80CDEBEE92938A39761', bch(8), ramp(512), { parityMask: 'erased' }],
    ['46EDC5B80CDEBEE92938A39761', bch(8), ramp(512), { invertMessage: true, invertParity: true }],
    ['085022669CE021A06DCD6C7936', bch(8), ramp(512), { messageOrder: 'lsb', parityOrder: 'lsb' }],
    ['A141AB997AB0FF', bch(4, 0x5803), Uint8Array.of(...ramp(512), ...Array(9).fill(0xff)), {}],
    ['2813CC3996AC7F', bch(4), new Uint8Array(512), { parityMask: 'erased' }],
    ['D900E92AFEEF4F414D82', rs('highest-first', 'highest-first'), ramp(516), {}],
    ['AC00F45E755252B5BC78', rs('highest-first', 'lowest-first'), ramp(512), {}],
    ['9327A2AB5C8A336C216C', rs('lowest-first', 'lowest-first'), ramp(512), {}],
  ])('%s', (parity, code, message, fields) => {
    expect(storedParity(code, message, fields)).toBe(parity);
  });

  it('A9A665, from Hamming over 512 bytes', () => {
    const bits = [10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0, 11].flatMap((bit) => [`s${bit}`, `c${bit}`]);
    const message = new Uint8Array(512);
    message[0x112] = 0x20;
    expect(storedParity({ kind: 'hamming', step: 512, bits }, message, { invertParity: true })).toBe(
      'A9A665',
    );
  });
});

describe('fields and codes', () => {
  it('knows how many primitive polynomials there are', () => {
    expect([5, 6, 8, 12, 13, 14, 15].map((m) => primitivePolynomials(m).length)).toEqual([
      6, 6, 16, 144, 630, 756, 1800,
    ]);
  });

  it('has a primitive default for every degree, and refuses one that is only irreducible', () => {
    for (let m = 5; m <= 16; m++) expect(primitivePolynomials(m)).toContain(defaultPolynomial(m));
    expect([0x11b, 0x201a, 0, -5, 2 ** 32 + 0x201b, 8219.5].filter(isPrimitive)).toEqual([]);
  });

  it("has the tables that the oracle's arithmetic gives, for every element", () => {
    for (let m = 5; m <= 16; m++) {
      const [{ exp, log, order }, plain] = [fieldOf(defaultPolynomial(m)), plainField(defaultPolynomial(m))];
      expect(exp.findIndex((element, i) => element !== plain.power(i) || log[element] !== i % order)).toBe(
        -1,
      );
    }
    // The product that FIPS 197 works out in section 4.2.
    expect(plainField(0x11b).multiply(0x57, 0x83)).toBe(0xc1);
  });

  it('finds generators shorter than m·t bits', () => {
    expect([bch(5, 0x25), bch(5, 0x43), bch(72, 0x402b)].map(parityBits)).toEqual([20, 27, 1001]);
  });

  it('gives the odds of accepting noise', () => {
    expect(falseAcceptOdds(bch(4), 4096)).toBeCloseTo(0.0027, 4);
    expect(falseAcceptOdds(bch(4), 4096, 0)).toBe(2 ** -52);
    expect(falseAcceptOdds(bch(128, 0x1002d), 8192)).toBeGreaterThan(0);
  });

  it('runs a shift register', () => {
    const key = {
      kind: 'lfsr',
      width: 15,
      taps: 3,
      warmUp: 15,
      stepsPerByte: 8,
      reverseBits: false,
      seeds: [0x2b75],
    };
    expect(hex(keyPages({ key, streams: [[{ start: 0, end: 64 }]], exempt: [] }, 8))).toBe(
      'CF7ED4205F58383A',
    );
  });
});
