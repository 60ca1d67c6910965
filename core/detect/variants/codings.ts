/** Near misses in a layout's code, and words for how two codes differ. */
import { formatHex } from '../../binary/hex';
import { describeCode, parityBits } from '../../codes/codes';
import { defaultPolynomial, degreeOf } from '../../codes/field';
import { hammingChecks } from '../../codes/hamming';
import { LIMITS } from '../../limits';
import type { BchCode, BitOrder, Code, Layout, ReedSolomonCode } from '../../layout/model';
import { bitLength } from '../../layout/ranges';
import { MASKINGS } from './usual';

const FIELD_DEGREES = [13, 14, 15, 12];
const ENDS = ['highest-first', 'lowest-first'] as const;
const ORDER_NAMES: Readonly<Record<BitOrder, string>> = {
  msb: 'highest bit first',
  lsb: 'lowest bit first',
  nibble: 'with the nibbles swapped',
};

function paintedParityBits({ codewords }: Layout): number {
  return Math.max(0, ...codewords.map(({ parity }) => bitLength(parity)));
}

/** The layout under each other field and strength whose parity fills what is painted, up to some padding. */
export function otherStrengths(layout: Layout): Layout[] {
  const painted = paintedParityBits(layout);
  const codes = FIELD_DEGREES.flatMap((m): BchCode[] => {
    const most = Math.min(LIMITS.bchStrength, Math.floor(painted / m));
    const poly =
      layout.code?.kind === 'bch' && degreeOf(layout.code.poly) === m
        ? layout.code.poly
        : defaultPolynomial(m);
    return [most, most - 1]
      .filter((t) => t > 0 && painted - m * t < 16)
      .map((t) => ({ kind: 'bch', t, poly }));
  });
  return codes
    .filter((code) => JSON.stringify(code) !== JSON.stringify(layout.code))
    .map((code) => ({ ...layout, code, parityShift: 0 }));
}

export function otherShifts(layout: Layout): Layout[] {
  const padding = layout.code ? paintedParityBits(layout) - parityBits(layout.code) : 0;
  const shifts = new Set(
    [0, padding].filter((shift) => shift >= 0 && shift < 8 && shift !== layout.parityShift),
  );
  return [...shifts].map((parityShift) => ({ ...layout, parityShift }));
}

/** Message and parity in opposite bit orders. */
export function mixedOrders(layout: Layout): Layout[] {
  return MASKINGS.flatMap((masking): Layout[] => [
    { ...layout, ...masking, messageOrder: 'lsb', parityOrder: 'msb' },
    { ...layout, ...masking, messageOrder: 'msb', parityOrder: 'lsb' },
  ]);
}

/** Codes of the other kinds whose parity has the painted length. */
export function otherKinds(layout: Layout): Layout[] {
  const painted = paintedParityBits(layout);
  const messageBits = Math.max(8, ...layout.codewords.map(({ message }) => bitLength(message)));
  const step = 2 ** Math.ceil(Math.log2(messageBits / 8));
  if (painted <= 32) return [{ ...layout, code: { kind: 'hamming', step, bits: hammingChecks(step) } }];

  const given =
    layout.code?.kind === 'rs'
      ? layout.code
      : { t: Math.floor(painted / 20), poly: defaultPolynomial(10), firstRoot: 1 };
  const codes = ENDS.flatMap((dataOrder) =>
    ENDS.flatMap((slotOrder) =>
      (['little-endian', 'big-endian'] as const).map((packing): ReedSolomonCode => ({
        ...given,
        kind: 'rs',
        dataOrder,
        slotOrder,
        packing,
      })),
    ),
  );
  const plain = { messageOrder: 'msb', parityOrder: 'msb', parityShift: 0 } as const;
  return codes.flatMap((code) =>
    MASKINGS.slice(0, 2).map((masking) => ({ ...layout, ...plain, ...masking, code })),
  );
}

function describeOwnSettings(code: Code): string {
  switch (code.kind) {
    case 'bch':
      return `the polynomial ${formatHex(code.poly)}`;
    case 'rs':
      return `data ${code.dataOrder}, parity ${code.slotOrder} and ${code.packing} packing`;
    case 'hamming':
      return 'the order of parity bits that the dump shows';
  }
}

function describeOrder({ messageOrder, parityOrder }: Layout): string {
  if (messageOrder === parityOrder) return `read bytes ${ORDER_NAMES[messageOrder]}`;
  return `read data ${ORDER_NAMES[messageOrder]} and parity ${ORDER_NAMES[parityOrder]}`;
}

function describeMasking({ parityMask, invertMessage, invertParity }: Layout): string {
  if (parityMask === 'erased') return 'mask the parity so that erased is valid';
  if (parityMask !== 'none') return 'mask the parity with constant bytes';
  if (invertMessage && invertParity) return 'invert data and parity';
  if (invertMessage || invertParity) return `invert the ${invertMessage ? 'data' : 'parity'} only`;
  return 'drop the mask and inversion';
}

/** Phrases in lower case, one for each aspect of the coding that changes. */
export function describeCodingChange(from: Layout, to: Layout): string[] {
  const changed = (describe: (layout: Layout) => string) =>
    describe(from) === describe(to) ? [] : [describe(to)];
  const phrases = [
    ...changed(describeOrder),
    ...changed(describeMasking),
    ...changed(({ parityShift }) => `shift the parity by ${parityShift} bits`),
  ];
  if (!to.code || JSON.stringify(from.code) === JSON.stringify(to.code)) return phrases;
  const sameName = from.code && describeCode(from.code) === describeCode(to.code);
  return [
    `use ${sameName ? '' : `${describeCode(to.code)} with `}${describeOwnSettings(to.code)}`,
    ...phrases,
  ];
}

/** A layout's whole coding, as a phrase. */
export function describeCoding(layout: Layout): string {
  const { code, messageOrder, parityMask, invertMessage, invertParity } = layout;
  const masked = parityMask !== 'none' || invertMessage || invertParity;
  return code
    ? `${describeOwnSettings(code)}, ${ORDER_NAMES[messageOrder]}, ${masked ? 'masked' : 'unmasked'}`
    : 'no code';
}
