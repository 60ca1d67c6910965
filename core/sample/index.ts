/** A small made-up chip for newcomers to try, as Linux's software BCH would have written it. */
import { Encoder } from '../ecc/encoder';
import { makeLayout, rawBlockSize, rawPageSize } from '../layout/layout';
import type { Layout } from '../layout/model';
import { byteRange } from '../layout/ranges';
import { Random } from '../random';
import { bootLoader, dataFileSystem, environment, kernelImage, rootArchive, systemLog } from './contents';

const GEOMETRY = { pageSize: 2048, oobSize: 64, pagesPerBlock: 64 };
const BLOCK_BYTES = GEOMETRY.pageSize * GEOMETRY.pagesPerBlock;
const [STEP, PARITY_BYTES, FIRST_PARITY] = [512, 13, 2060];
/** The third of "data". It wore out, and took a part of a file with it. */
const BAD_BLOCK = 55;

export const SAMPLE_LAYOUT: Layout = makeLayout(GEOMETRY, {
  code: { kind: 'bch', t: 8, poly: 0x201b },
  codewords: [0, 1, 2, 3].map((i) => ({
    message: [byteRange(i * STEP, (i + 1) * STEP)],
    parity: [byteRange(FIRST_PARITY + i * PARITY_BYTES, FIRST_PARITY + (i + 1) * PARITY_BYTES)],
  })),
  parityMask: 'erased',
  user: [byteRange(0, GEOMETRY.pageSize)],
  marker: { offset: GEOMETRY.pageSize, width: 1, pages: [0], minOnes: 8 },
});

interface SamplePartition {
  readonly name: string;
  readonly blocks: number;
  readonly content: (random: Random) => Uint8Array;
  /** The chance of each further flip in a codeword. */
  readonly wear: (block: number) => number;
}

const PARTITIONS: readonly SamplePartition[] = [
  { name: 'boot', blocks: 4, content: bootLoader, wear: () => 0.02 },
  { name: 'env', blocks: 2, content: () => environment(mtdparts(), BLOCK_BYTES), wear: () => 0 },
  { name: 'kernel', blocks: 14, content: kernelImage, wear: (block) => (block % 3 === 0 ? 0.01 : 0) },
  { name: 'rootfs', blocks: 20, content: rootArchive, wear: (block) => (block % 4 === 0 ? 0.03 : 0) },
  // A log is rewritten from its start, so its first blocks have aged most.
  { name: 'log', blocks: 13, content: systemLog, wear: (block) => 0.5 / 1.8 ** block },
  { name: 'data', blocks: 11, content: (random) => dataFileSystem(random, BLOCK_BYTES), wear: () => 0.04 },
];

function mtdparts(): string {
  return `nand0:${PARTITIONS.map(({ name, blocks }) => `${(blocks * BLOCK_BYTES) / 1024}k(${name})`).join(',')}`;
}

/** The same bytes every time. */
export function generateSample(): Uint8Array {
  const random = new Random(1);
  const encoder = new Encoder(SAMPLE_LAYOUT);
  const chip = new Uint8Array(
    PARTITIONS.reduce((sum, { blocks }) => sum + blocks, 0) * rawBlockSize(GEOMETRY),
  );
  let firstPage = 0;
  for (const { blocks, content, wear } of PARTITIONS) {
    const userData = new Uint8Array(blocks * BLOCK_BYTES).fill(0xff);
    const written = content(random);
    userData.set(written);
    const pages = encoder.encode(userData, firstPage);
    for (let page = 0; page < blocks * GEOMETRY.pagesPerBlock; page++) {
      const isErased = page * GEOMETRY.pageSize >= written.length;
      const chance = isErased ? 0.002 : wear(Math.floor(page / GEOMETRY.pagesPerBlock));
      addFlips(pages.subarray(page * rawPageSize(GEOMETRY)), chance, random);
    }
    chip.set(pages, firstPage * rawPageSize(GEOMETRY));
    firstPage += blocks * GEOMETRY.pagesPerBlock;
  }
  chip.fill(0xff, BAD_BLOCK * rawBlockSize(GEOMETRY), (BAD_BLOCK + 1) * rawBlockSize(GEOMETRY));
  chip[BAD_BLOCK * rawBlockSize(GEOMETRY) + GEOMETRY.pageSize] = 0;
  return chip;
}

/** Stays one short of what the code corrects. */
function addFlips(page: Uint8Array, chance: number, random: Random): void {
  for (let start = 0; start < GEOMETRY.pageSize; start += STEP) {
    for (let flips = 0; flips < 7 && random.fraction() < chance; flips++) {
      page[start + random.below(STEP)] ^= 1 << random.below(8);
    }
  }
}
