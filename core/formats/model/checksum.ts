/** The checksums that content carries. They are a second witness beside the ECC, and confirm a rescue. */
import { type ByteOrder, uint32At } from '../../binary/bytes';
import type { Extent, Volume } from '../../volume';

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

/** The `state` and `crc` of a checksum, from the value that was computed. `header` holds the stored value. */
export function compareCrc(
  computed: number,
  header: Uint8Array,
  place: Crc32Place,
): Pick<Checksum, 'state' | 'crc'> {
  const residue = (computed ^ uint32At(header, place.storedAt, place.order)) >>> 0;
  return residue === 0 ? { state: 'holds' } : { state: 'fails', crc: { ...place, residue } };
}
