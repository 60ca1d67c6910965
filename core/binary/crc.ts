import CRC32 from 'crc-32';

/** zlib's CRC-32, which inverts at the start and at the end. Pass an earlier result to go on from it. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  return CRC32.buf(bytes, previous) >>> 0;
}

/** Linux's `crc32_le`: the same with neither inversion. UBI and UBIFS seed it with 0xFFFFFFFF, JFFS2 with 0. */
export function crc32Le(seed: number, bytes: Uint8Array): number {
  return ~CRC32.buf(bytes, ~seed) >>> 0;
}

/** A CRC of 16 or 32 bits that takes each byte's highest bit first and has no final XOR. */
export function msbFirstCrc(bytes: Uint8Array, width: 16 | 32, polynomial: number, initial: number): number {
  const unused = 32 - width;
  let crc = initial << unused;
  for (const byte of bytes) {
    crc ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? polynomial << unused : 0);
  }
  return crc >>> unused;
}
