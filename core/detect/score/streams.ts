/** SquashFS, cramfs and kernels have no checksums but those of their compressed streams, which start at any byte. */
import { unlessMalformed } from '../../binary/malformed';
import { unpack } from '../../formats/compression';

/** A shorter stream may lie within one codeword, and says nothing on their order. */
const SHORTEST_STREAM = 512;
const MOST_OUTPUT = 1024 * 1024;
/** Streams settle an order long before these are used up, and a block of mere headers must not hold the search up. */
const MOST_TRIES = 32;

/** The bytes that open a stream, as encoders write them by default. */
const OPENINGS: readonly (readonly [method: string, first: number, ...second: number[]])[] = [
  ['zlib', 0x78, 0x01, 0x5e, 0x9c, 0xda],
  ['gzip', 0x1f, 0x8b],
  ['xz', 0xfd, 0x37],
];

/** How many streams in `bytes` unpack to their end, where their checksum holds. */
export function soundStreams(bytes: Uint8Array): number {
  let sound = 0;
  for (const [method, first, ...second] of OPENINGS) {
    for (
      let at = bytes.indexOf(first), tries = 0;
      at >= 0 && tries < MOST_TRIES;
      at = bytes.indexOf(first, at + 1)
    ) {
      if (!second.includes(bytes[at + 1])) continue;
      tries++;
      const consumed = unlessMalformed(() => unpack(method, bytes.subarray(at), MOST_OUTPUT).consumed) ?? 1;
      if (consumed >= SHORTEST_STREAM) sound++;
      at += consumed - 1;
    }
  }
  return sound;
}
