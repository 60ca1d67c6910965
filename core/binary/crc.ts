import CRC32 from 'crc-32';

let compute = (bytes: Uint8Array, previous: number) => CRC32.buf(bytes, previous);

/** For a host that has a quicker one. */
export function replaceCrc32(quicker: typeof compute): void {
  compute = quicker;
}

/** zlib's CRC-32, which inverts at the start and at the end. Pass an earlier result to go on from it. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  return compute(bytes, previous >>> 0) >>> 0;
}

/** Linux's `crc32_le`: the same with neither inversion. UBI and UBIFS seed it with 0xFFFFFFFF, JFFS2 with 0. */
export function crc32Le(seed: number, bytes: Uint8Array): number {
  return ~crc32(bytes, ~seed) >>> 0;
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

/** The low and the high half for each byte. Made on first use. */
let crc64Table: Int32Array | undefined;

function makeCrc64Table(): Int32Array {
  const table = new Int32Array(512);
  for (let byte = 0; byte < 256; byte++) {
    let crc = BigInt(byte);
    for (let bit = 0; bit < 8; bit++) crc = (crc >> 1n) ^ (crc & 1n ? 0xc96c5795d7870f42n : 0n);
    table.set([Number(crc & 0xffffffffn), Number(crc >> 32n)], 2 * byte);
  }
  return table;
}

/** xz's CRC-64, as its eight bytes with the lowest first. */
export function crc64(bytes: Uint8Array): Uint8Array {
  const table = (crc64Table ??= makeCrc64Table());
  let [low, high] = [-1, -1];
  for (let i = 0; i < bytes.length; i++) {
    const entry = 2 * ((low ^ bytes[i]) & 0xff);
    low = table[entry] ^ ((low >>> 8) | (high << 24));
    high = table[entry + 1] ^ (high >>> 8);
  }
  return Uint8Array.from({ length: 8 }, (_, i) => ~(i < 4 ? low : high) >>> (8 * (i % 4)));
}
