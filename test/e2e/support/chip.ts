/** A small chip whose every flip is known. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serializeConfig } from '../../../core/config';
import { Encoder } from '../../../core/ecc/encoder';
import { makeLayout, wholeChipConfig } from '../../../core/layout/layout';
import { byteRange } from '../../../core/layout/ranges';
import { Random } from '../../../core/random';

const [PAGE, RAW_PAGE, PER_BLOCK, BLOCKS] = [2048, 2112, 64, 16];

export const GEOMETRY_FLAGS = ['--page', '2048', '--oob', '64'];

/** Four sectors of 512 bytes, with 13 bytes of parity each from byte 2060 on. */
export const LAYOUT = makeLayout(
  { pageSize: PAGE, oobSize: 64, pagesPerBlock: PER_BLOCK },
  {
    code: { kind: 'bch', t: 8, poly: 0x201b },
    codewords: [0, 1, 2, 3].map((i) => ({
      message: [byteRange(512 * i, 512 * (i + 1))],
      parity: [byteRange(2060 + 13 * i, 2073 + 13 * i)],
    })),
    user: [byteRange(0, PAGE)],
    marker: { offset: PAGE, width: 1, pages: [0], minOnes: 8 },
  },
);

export const NEEDLE = { page: 300, offset: 700, text: 'Haystack' };
export const CORRECTED_BITS = 11;
export const FAILED = { page: 400, offset: 1024 };
export const [WORN_BLOCK, BAD_BLOCK] = [3, 14];

/** Page, byte and flipped bits. The second lies in the needle, which only the corrected data spells. */
const FLIPS = [
  [0, 5, 0x01],
  [NEEDLE.page, NEEDLE.offset + 1, 0x06],
  [WORN_BLOCK * PER_BLOCK + 8, 1600, 0xff],
];

/** Blocks 12 to 15 are erased. A `damaged` chip has one codeword beyond repair. */
export function writeChip(folder: string, { damaged = false } = {}) {
  const data = Buffer.alloc(BLOCKS * PER_BLOCK * PAGE, 0xff);
  const random = new Random(7);
  data.set(random.bytes(12 * PER_BLOCK * PAGE).map((byte) => 0x61 + (byte % 26)));
  data.write(NEEDLE.text, NEEDLE.page * PAGE + NEEDLE.offset);
  const raw = new Encoder(LAYOUT).encode(data, 0);
  for (const [page, offset, bits] of FLIPS) raw[page * RAW_PAGE + offset] ^= bits;
  raw[BAD_BLOCK * PER_BLOCK * RAW_PAGE + PAGE] = 0;
  if (damaged) raw.set(random.bytes(32), FAILED.page * RAW_PAGE + FAILED.offset);

  const [dump, config] = [join(folder, 'chip.bin'), join(folder, 'chip.toml')];
  writeFileSync(dump, raw);
  writeFileSync(config, serializeConfig(wholeChipConfig(LAYOUT)));
  return { dump, config, data, bare: [dump, ...GEOMETRY_FLAGS] };
}
