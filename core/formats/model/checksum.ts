/** The checksums that content carries. They are a second witness beside the ECC, and confirm a rescue. */
import { type ByteOrder, bytesAt, uint32At } from '../../binary/bytes';
import { crc32 } from '../../binary/crc';
import type { Extent, Volume } from '../../volume';
import { bytesOf } from '../reader';

const PIECE_BYTES = 1024 * 1024;

/**
 * `trace` fails for a reason that is normal on a live chip, such as a write that a power cut tore. `cut` reaches past
 * the bytes that are there. Neither speaks for or against the dump.
 */
export type ChecksumState = 'holds' | 'fails' | 'trace' | 'cut';

/** The bytes under a CRC with zlib's polynomial, whatever its seed, and the place of its stored value. */
export interface Crc32Place extends Extent {
  readonly storedAt: number;
  readonly order: ByteOrder;
}

/** Its extent is all that it vouches for. Of a stream that breaks, it ends where the unpacking gave up. */
export interface Checksum extends Extent {
  /** What it covers, as a noun for people: "UBIFS node", "uImage data". */
  readonly name: string;
  readonly state: ChecksumState;
  /** Of a plain CRC-32 that fails. `residue` is the computed value XOR the stored one, from which flips can be told. */
  readonly crc?: Crc32Place & { readonly residue: number };
  /** Of one that fails in a block: whether it holds now that the block's bytes have changed. */
  readonly holdsNow?: () => boolean;
}

/** A format gives one of the two. Either may throw `Malformed`, which means that there is nothing to check. */
export interface Checksums {
  /**
   * For a format whose checksums each lie within one erase block. It is called on every block of a dump, so it must
   * return at once, with none, for a block that is not its own. They come in the order of their offsets.
   */
  inBlock?(block: Uint8Array): Checksum[];
  /** For an image that `volume` starts with. A flip in its header should still give a checksum that fails. */
  ofImage?(volume: Volume): Checksum[];
  /** Whether an image may start with this page. It is asked of every block. Without it, the format's `magics` tell. */
  mayStart?(page: Uint8Array): boolean;
}

/** Checks a CRC-32 in a block. `extent` is all that it vouches for, if that is more than it covers. */
export function crcChecksum(
  name: string,
  block: Uint8Array,
  place: Crc32Place,
  compute: (covered: Uint8Array) => number,
  { offset, length }: Extent = place,
): Checksum {
  const residueNow = () =>
    (compute(bytesAt(block, place.offset, place.length)) ^ uint32At(block, place.storedAt, place.order)) >>>
    0;
  const residue = residueNow();
  if (residue === 0) return { name, offset, length, state: 'holds' };
  return {
    name,
    offset,
    length,
    state: 'fails',
    crc: { ...place, residue },
    holdsNow: () => residueNow() === 0,
  };
}

/** A CRC-32 in an image. `difference` is the computed value XOR the stored one. */
export function imageCrc(name: string, place: Crc32Place, difference: number): Checksum {
  const { offset, length } = place;
  const residue = difference >>> 0;
  return residue === 0
    ? { name, offset, length, state: 'holds' }
    : { name, offset, length, state: 'fails', crc: { ...place, residue } };
}

/** zlib's CRC-32 of a range of any length. */
export function crcOver(volume: Volume, offset: number, length: number, previous = 0): number {
  let crc = previous;
  for (let done = 0; done < length; done += PIECE_BYTES) {
    crc = crc32(bytesOf(volume, offset + done, Math.min(PIECE_BYTES, length - done)), crc);
  }
  return crc;
}
