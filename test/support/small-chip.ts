import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serializeConfig } from '../../core/config';
import { Encoder } from '../../core/ecc/encoder';
import { makeLayout, wholeChipConfig } from '../../core/layout/layout';
import type { Config } from '../../core/layout/model';
import { byteRange } from '../../core/layout/ranges';
import { Random } from '../../core/random';

export const PAGE = 2048;
export const RAW_PAGE = 2112;
export const BLOCK = 64 * PAGE;

export const LAYOUT = makeLayout(
  { pageSize: PAGE, oobSize: RAW_PAGE - PAGE, pagesPerBlock: BLOCK / PAGE },
  {
    code: { kind: 'bch', t: 8, poly: 0x201b },
    codewords: [0, 1, 2, 3].map((i) => ({
      message: [byteRange(512 * i, 512 * (i + 1))],
      parity: [byteRange(2060 + 13 * i, 2060 + 13 * (i + 1))],
    })),
    user: [byteRange(0, PAGE)],
  },
);

export const randomData = (blocks: number) => Buffer.from(new Random(blocks).bytes(blocks * BLOCK));

/** The raw pages of `data`, with one flip in each. */
export function rawImage(data: Uint8Array): Uint8Array {
  const raw = new Encoder(LAYOUT).encode(data, 0);
  for (let page = 0; page < raw.length / RAW_PAGE; page++)
    raw[page * RAW_PAGE + ((page * 37) % PAGE)] ^= 0x10;
  return raw;
}

/** Puts more flips into a codeword than its code corrects. */
export function ruin(raw: Uint8Array, page: number, codeword: number): Uint8Array {
  const start = page * RAW_PAGE + codeword * 512 + 100;
  return raw.map((byte, at) => (at >= start && at < start + 8 ? byte ^ 0xff : byte));
}

export function writeChip(folder: string, raw: Uint8Array, config: Config = wholeChipConfig(LAYOUT)) {
  const paths = { dump: join(folder, 'dump.bin'), config: join(folder, 'layout.toml') };
  writeFileSync(paths.dump, raw);
  writeFileSync(paths.config, serializeConfig(config));
  return paths;
}
