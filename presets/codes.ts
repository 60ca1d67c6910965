/** The Hamming orders and Reed-Solomon packings that are in use, by name. */
import type { Code, HammingBit, HammingCode, ParityMask, ReedSolomonCode } from '../core/layout/model';
import { sequence } from './parts';

/** The parities of the bits whose address has a bit set, or clear, from address bit `high` down to `low`. */
const set = (high: number, low: number) => down(high, low).map((bit): HammingBit => `s${bit}`);
const clear = (high: number, low: number) => down(high, low).map((bit): HammingBit => `c${bit}`);
const pairs = (high: number, low: number) =>
  down(high, low).flatMap((bit): HammingBit[] => [`s${bit}`, `c${bit}`]);
const down = (high: number, low: number) => sequence(low, high).reverse();

function hamming(step: number, ...bits: HammingBit[][]): HammingCode {
  return { kind: 'hamming', step, bits: bits.flat() };
}

export type LinuxHammingOrder = 'linux' | 'smartmedia';

/** Stored inverted, so it goes with the `erased` mask. SmartMedia has the first two bytes the other way round. */
export function linuxHamming(step: number, order: LinuxHammingOrder): HammingCode {
  const lines = order === 'linux' ? [pairs(10, 7), pairs(6, 3)] : [pairs(6, 3), pairs(10, 7)];
  return hamming(step, ...lines, pairs(2, 0), step === 512 ? pairs(11, 11) : ['-', '-']);
}

export const OMAP_HAMMING = hamming(512, clear(7, 0), set(7, 0), set(11, 8), clear(11, 8));
export const DAVINCI_HAMMING = hamming(512, clear(7, 0), set(3, 0), clear(11, 8), set(11, 4));
export const ZYNQ_HAMMING = hamming(512, set(7, 0), clear(3, 0), set(11, 8), clear(11, 4));
export const STM32_HAMMING = hamming(512, pairs(3, 0), pairs(7, 4), pairs(11, 8));
export const PS2_HAMMING = hamming(
  128,
  ['-'],
  set(2, 0),
  ['-'],
  clear(2, 0),
  ['-'],
  clear(9, 3),
  ['-'],
  set(9, 3),
);
export const PS2_MASK: ParityMask = [0x77, 0x7f, 0x7f];

const RS10 = { kind: 'rs', t: 4, poly: 0x409, firstRoot: 1, packing: 'little-endian' } as const;
export const RS10_BYTES = 10;

export const QUALCOMM_RS: ReedSolomonCode = {
  ...RS10,
  dataOrder: 'highest-first',
  slotOrder: 'highest-first',
};
export const DAVINCI_RS: ReedSolomonCode = { ...RS10, dataOrder: 'highest-first', slotOrder: 'lowest-first' };
export const KIRKWOOD_RS: ReedSolomonCode = { ...RS10, dataOrder: 'lowest-first', slotOrder: 'lowest-first' };

export interface NamedCode {
  readonly name: string;
  readonly code: HammingCode | ReedSolomonCode;
  /** The mask that this code is stored with. */
  readonly parityMask: ParityMask;
}

export const NAMED_CODES: readonly NamedCode[] = [
  { name: 'Linux, 256 bytes', code: linuxHamming(256, 'linux'), parityMask: 'erased' },
  { name: 'Linux, 512 bytes', code: linuxHamming(512, 'linux'), parityMask: 'erased' },
  { name: 'SmartMedia, 256 bytes', code: linuxHamming(256, 'smartmedia'), parityMask: 'erased' },
  { name: 'SmartMedia, 512 bytes', code: linuxHamming(512, 'smartmedia'), parityMask: 'erased' },
  { name: 'OMAP, 512 bytes', code: OMAP_HAMMING, parityMask: 'none' },
  { name: 'DaVinci, 512 bytes', code: DAVINCI_HAMMING, parityMask: 'erased' },
  { name: 'Zynq, 512 bytes', code: ZYNQ_HAMMING, parityMask: 'erased' },
  { name: 'STM32, 512 bytes', code: STM32_HAMMING, parityMask: 'none' },
  { name: 'PlayStation 2, 128 bytes', code: PS2_HAMMING, parityMask: PS2_MASK },
  { name: 'Qualcomm RS4', code: QUALCOMM_RS, parityMask: 'none' },
  { name: 'DaVinci RS4', code: DAVINCI_RS, parityMask: 'none' },
  { name: 'Kirkwood RS4', code: KIRKWOOD_RS, parityMask: 'none' },
];

export function nameOfCode(code: Code): string | undefined {
  const canonical = (of: Code) => JSON.stringify(of, Object.keys(of).sort());
  return NAMED_CODES.find((named) => canonical(named.code) === canonical(code))?.name;
}
