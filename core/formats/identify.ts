import { hasSignature } from '../binary/bytes';
import { unlessMalformed } from '../binary/malformed';
import type { Volume } from '../volume';
import { FORMATS } from './known';
import type { Format } from './model/format';
import { readerOf } from './reader';

/** Stands in for the erase block of a volume that has none, such as a file. */
const DEFAULT_HEAD_BYTES = 128 * 1024;
/** Shorter signatures turn up by chance. */
const MIN_SIGNATURE_BYTES = 4;

/** The first of `formats` that recognises what `volume` starts with. */
export function identify(volume: Volume, formats = FORMATS): Format | undefined {
  const head = readerOf(volume)(0, volume.blockSize || DEFAULT_HEAD_BYTES);
  return formats.find(({ magics, confirm }) => {
    if (magics && !magics.some(({ offset, bytes }) => hasSignature(head, offset, bytes))) return false;
    return confirm ? unlessMalformed(() => confirm(head, volume)) : magics !== undefined;
  });
}

const PAGE_SIGNATURES = FORMATS.flatMap(({ magics = [], pageSignatures = [] }) => [
  ...magics.filter(({ offset }) => offset === 0).map(({ bytes }) => bytes),
  ...pageSignatures,
]).filter(({ length }) => length >= MIN_SIGNATURE_BYTES);

let firstPairs: Uint8Array | undefined;

/** A quick test before `signatureAt`, for a search through every word of a chip. */
export function mayOpenContent(bytes: Uint8Array, offset: number): boolean {
  if (!firstPairs) {
    firstPairs = new Uint8Array(0x10000);
    for (const signature of PAGE_SIGNATURES)
      firstPairs[(signature.charCodeAt(0) << 8) | signature.charCodeAt(1)] = 1;
  }
  return firstPairs[(bytes[offset] << 8) | bytes[offset + 1]] === 1;
}

/** Whether the bytes at `offset` are some that open a page of a known format. */
export function signatureAt(bytes: Uint8Array, offset: number): boolean {
  return PAGE_SIGNATURES.some((signature) => hasSignature(bytes, offset, signature));
}
