import { hasSignature, signatureFlips, uint16At } from '../../binary/bytes';
import { msbFirstCrc } from '../../binary/crc';
import { formatHex } from '../../binary/hex';
import { InputError } from '../../errors';
import { finding } from '../../findings';
import type { ChipIdentity } from './types';

export interface Standard {
  readonly name: 'ONFI' | 'JEDEC';
  readonly signature: string;
  readonly pageBytes: number;
}

export const STANDARDS: readonly Standard[] = [
  { name: 'ONFI', signature: 'ONFI', pageBytes: 256 },
  { name: 'JEDEC', signature: 'JESD', pageBytes: 512 },
];

const MAX_SIGNATURE_FLIPS = 4;
const VOTERS = 3;
/** The geometry ends here. */
const LEAST_USEFUL_BYTES = 100;

export function parameterCrc(bytes: Uint8Array): number {
  return msbFirstCrc(bytes, 16, 0x8005, 0x4f4e);
}

/** Consecutive whole records of `length` bytes from `start` on. */
export function splitCopies(bytes: Uint8Array, start: number, length: number): Uint8Array[] {
  const count = Math.max(0, Math.floor((bytes.length - start) / length));
  return Array.from({ length: count }, (_, i) =>
    bytes.subarray(start + i * length, start + (i + 1) * length),
  );
}

/** Each bit as two of the first three copies have it. */
export function majority(copies: readonly Uint8Array[]): Uint8Array | undefined {
  if (copies.length < VOTERS) return undefined;
  const [a, b, c] = copies;
  return a.map((_, i) => (a[i] & b[i]) | (a[i] & c[i]) | (b[i] & c[i]));
}

/** Whether one of the first copies bears the standard's signature, give or take a few flips. */
export function followsStandard(bytes: Uint8Array, { signature, pageBytes }: Standard): boolean {
  return [0, pageBytes, 2 * pageBytes].some(
    (start) => signatureFlips(bytes, start, signature) <= MAX_SIGNATURE_FLIPS,
  );
}

export interface ChosenCopy extends Pick<ChipIdentity, 'crc' | 'findings'> {
  readonly page: Uint8Array;
}

/** The first copy whose CRC holds, or else the copies' bitwise majority. */
export function chooseCopy(bytes: Uint8Array, { name, signature, pageBytes }: Standard): ChosenCopy {
  const crcOffset = pageBytes - 2;
  const computed = (page: Uint8Array) => parameterCrc(page.subarray(0, crcOffset));
  const holds = (page: Uint8Array) =>
    hasSignature(page, 0, signature) && computed(page) === uint16At(page, crcOffset, 'little');

  const copies = splitCopies(bytes, 0, pageBytes);
  if (copies.length === 0) {
    if (bytes.length < LEAST_USEFUL_BYTES) {
      throw new InputError(
        `The ${name} parameter page has only ${bytes.length} of its ${pageBytes} bytes, which leaves out the geometry.`,
      );
    }
    return {
      page: bytes,
      crc: 'unchecked',
      findings: [finding('parameters-cut', { standard: name, bytes: bytes.length, pageBytes })],
    };
  }

  const intact = copies.findIndex(holds);
  if (intact >= 0) {
    const findings = intact > 0 ? [finding('parameters-later-copy', { copy: intact + 1 })] : [];
    return { page: copies[intact], crc: 'valid', findings };
  }
  const voted = majority(copies);
  if (voted && holds(voted)) {
    return { page: voted, crc: 'majority', findings: [finding('parameters-voted', {})] };
  }

  const page = voted ?? copies[0];
  const stored = uint16At(page, crcOffset, 'little');
  if (computed(page) === uint16At(page, crcOffset, 'big')) {
    return { page, crc: 'valid', findings: [finding('parameters-crc-swapped', {})] };
  }
  if ((stored === 0 || stored === 0xffff) && hasSignature(page, 0, signature)) {
    return { page, crc: 'unchecked', findings: [finding('parameters-crc-blank', {})] };
  }
  const tried = voted
    ? 'in every copy and in their bitwise majority'
    : `in ${copies.length} of 3 copies given`;
  throw new InputError(
    `The ${name} parameter page is damaged: its CRC fails ${tried} (stored ${formatHex(stored, 4)}, computed ` +
      `${formatHex(computed(page), 4)}). Read all ${VOTERS * pageBytes} bytes again.`,
  );
}
