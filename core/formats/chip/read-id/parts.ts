/** Chips that are known by their whole ID. */
import { needs, type Reading } from './reading';

export interface Part {
  readonly id: readonly number[];
  readonly reading: Reading;
}

/** Parts of one geometry and ECC need, as their models by the hex digits of their IDs. */
export interface Family {
  readonly page: readonly [main: number, spare: number];
  readonly pagesPerBlock?: number;
  readonly blocks: number;
  readonly ecc?: readonly [strength: number, step?: number];
  readonly models: Readonly<Record<string, string>>;
}

export function partsOf({ page, pagesPerBlock = 64, blocks, ecc, models }: Family, more?: Reading): Part[] {
  const [pagesize, oobsize] = page;
  return Object.entries(models).map(([digits, model]) => ({
    id: digits.split(' ').map((byte) => parseInt(byte, 16)),
    reading: { model, pagesize, oobsize, pagesPerBlock, blocks, ...(ecc && needs(...ecc)), ...more },
  }));
}

/** Parallel chips for which the rules give another answer (Linux's `nand_ids.c`). */
// prettier-ignore
const EXCEPTIONS: readonly Family[] = [
  { page: [2048, 64], blocks: 1024, ecc: [1], models: { '98 d1 90 15 76 14': 'TC58NVG0S3E' } },
  { page: [2048, 128], blocks: 4096, ecc: [8], models: { '98 dc 91 15 76': 'TH58NVG2S3HBAI4' } },
  { page: [4096, 224], blocks: 2048, ecc: [4], models: { '98 dc 90 26 76 15': 'TC58NVG2S0F' } },
  { page: [4096, 232], blocks: 4096, ecc: [4], models: { '98 d3 90 26 76 15': 'TC58NVG3S0F' } },
  { page: [4096, 256], blocks: 2048, ecc: [8], models: { '98 dc 90 26 76 16': 'TC58NVG2S0H' } },
  { page: [4096, 256], blocks: 4096, ecc: [8], models: { '98 d3 91 26 76': 'TH58NVG3S0HBAI4' } },
  { page: [8192, 640], pagesPerBlock: 128, blocks: 4096, ecc: [40, 1024], models: { '98 d7 94 32 76 56': 'TC58NVG5D2' } },
  { page: [8192, 640], pagesPerBlock: 256, blocks: 4096, ecc: [40, 1024], models: { '98 de 94 82 76 56': 'TC58NVG6D2', 'ad de 94 da 74 c4': 'H27UCG8T2ATR' } },
  { page: [16384, 1280], pagesPerBlock: 256, blocks: 2048, ecc: [40, 1024], models: { '45 de 94 93 76 57': 'SDTNQGAMA', '45 de 94 93 76 50': 'SDTNRGAMA' } },
  { page: [16384, 1664], pagesPerBlock: 256, blocks: 2048, ecc: [40, 1024], models: { 'ad de 14 a7 42 4a': 'H27UCG8T2ETR' } },
];

const PARALLEL_PARTS = EXCEPTIONS.flatMap((family) => partsOf(family, { busWidth: 8 }));

export const startsWith = (bytes: ArrayLike<number>, start: Iterable<number>) =>
  [...start].every((byte, i) => bytes[i] === byte);

export function readParallelPart(id: Uint8Array): Reading | undefined {
  const part = PARALLEL_PARTS.find((each) => startsWith(id, each.id));
  return part && { ...part.reading, bitsPerCell: ((id[2] >> 2) & 3) + 1 };
}
