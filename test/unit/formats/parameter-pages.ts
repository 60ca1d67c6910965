/** Parameter pages laid out from the standards' offsets, with a CRC of their own. */

function crc(bytes: Uint8Array): number {
  let value = 0x4f4e;
  for (const byte of bytes) {
    value ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) value = ((value << 1) ^ (value & 0x8000 ? 0x8005 : 0)) & 0xffff;
  }
  return value;
}

export function sealed(page: Buffer): Buffer {
  page.writeUInt16LE(crc(page.subarray(0, -2)), page.length - 2);
  return page;
}

/** 4096+224 bytes, 128 pages a block, and two LUNs of 2048 blocks. `bytes` are set last, by offset. */
function parameterPage(signature: 'ONFI' | 'JESD', bytes: Record<number, number>): Buffer {
  const page = Buffer.alloc(signature === 'ONFI' ? 256 : 512);
  page.write(signature);
  page.write('MAKER'.padEnd(12) + 'PART-1'.padEnd(20), 32);
  page.writeUInt32LE(4096, 80);
  page.writeUInt16LE(224, 84);
  page.writeUInt32LE(128, 92);
  page.writeUInt32LE(2048, 96);
  page.set([2, 0x23, 1], 100);
  return sealed(Object.assign(page, bytes));
}

export const onfiPage = () => parameterPage('ONFI', { 4: 0b11110, 112: 8, 129: 0b101011 });
export const jedecPage = () => parameterPage('JESD', { 144: 0b111, 211: 40, 212: 10 });
export const thrice = (page: Buffer) => Buffer.concat([page, page, page]);

/** Three copies that leave the ECC to an extended page, whose second section asks for 24 bits in 1024 bytes. */
export function onfiWithExtendedPage(): Buffer {
  const extended = Buffer.alloc(64);
  extended.write('EPPS', 2);
  extended.set([1, 1, 2, 1], 16);
  extended.set([24, 10], 48);
  extended.writeUInt16LE(crc(extended.subarray(2)));
  return Buffer.concat([
    thrice(parameterPage('ONFI', { 6: 0x80, 12: 4, 14: 3, 112: 0xff })),
    thrice(extended),
  ]);
}
