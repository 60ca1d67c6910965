import { ruinsIn, type Volume } from '../../volume';
import { bytesOf } from '../reader';

export interface StoredRecord {
  readonly offset: number;
  readonly length: number;
  /** Undefined if the ECC says that any of them is wrong or missing. */
  readonly bytes?: Uint8Array;
}

/** The whole records of one size in a range, for formats that have no checksum of their own. */
export function recordsIn(volume: Volume, start: number, total: number, length: number): StoredRecord[] {
  const all = bytesOf(volume, start, total);
  const ruins = ruinsIn(volume, start, total);
  return Array.from({ length: Math.floor(total / length) }, (_, i) => {
    const offset = start + i * length;
    const isLost = ruins.some((ruin) => ruin.start < offset + length && offset < ruin.end);
    return { offset, length, bytes: isLost ? undefined : all.subarray(i * length, (i + 1) * length) };
  });
}

/** Undefined if the bytes lie outside the volume, or the ECC speaks against them. */
export function soundBytes(volume: Volume, offset: number, length: number): Uint8Array | undefined {
  const isThere = offset >= 0 && length >= 0 && offset + length <= volume.size;
  return isThere && length > 0 ? recordsIn(volume, offset, length, length)[0].bytes : undefined;
}
