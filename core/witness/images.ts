/** Checks images, such as a kernel. They cross blocks, so they are read in their partition's order. */
import { checksumsOfImage } from '../formats/checksums';
import { identify } from '../formats/identify';
import { FORMATS } from '../formats/known';
import { LIMITS } from '../limits';
import { rescue, type Rescued } from '../rescue';
import type { Testimony } from '../results/content';
import {
  blocksInMap,
  type CorrectedChip,
  memoryVolume,
  openVolume,
  type PartitionPlan,
  sliceVolume,
  type Volume,
} from '../volume';
import type { Search } from './blocks';
import { testimonyOf } from './testimony';

/** A stream has to be unpacked for each guess. */
const EFFORT_PER_BYTE = { crc: 2, stream: 40 };
const BLOCKS_LOOKED_BACK = 64;
const STORING_PLAIN_FILES = FORMATS.filter(({ storesPlainFiles }) => storesPlainFiles);

/** In a file system, a file that starts with an image's header goes on wherever there was room. */
export function liesInFileSystem(partition: Volume, index: number): boolean {
  const earlier = Array.from({ length: Math.min(index, BLOCKS_LOOKED_BACK) }, (_, i) => index - 1 - i);
  const starts = index > 0 ? [0, ...earlier] : [];
  return starts.some((block) =>
    identify(sliceVolume(partition, block * partition.blockSize), STORING_PLAIN_FILES),
  );
}

export class ImageWitness {
  private readonly partition: Volume;
  private readonly blocks: ReturnType<typeof blocksInMap>;

  constructor(
    private readonly chip: CorrectedChip,
    private readonly plan: PartitionPlan,
  ) {
    this.partition = openVolume(chip, plan);
    this.blocks = blocksInMap(plan.map);
  }

  /** Of the image that starts in a physical block, if one does. */
  check(block: number): Testimony | undefined {
    const index = this.blocks.indexOf(block);
    if (index < 0) return undefined;
    const image = sliceVolume(this.partition, index * this.partition.blockSize);
    const checksums = checksumsOfImage(image);
    const fails = checksums.some(({ state }) => state === 'fails');
    if (checksums.length === 0 || (fails && liesInFileSystem(this.partition, index))) return undefined;
    const imageBytes = Math.min(
      image.size,
      Math.max(...checksums.map(({ offset, length }) => offset + length)),
    );
    const pageAt = (offset: number) => this.pageOf(index, Math.floor(offset / image.pageSize));
    return { ...testimonyOf(block, checksums, () => image, pageAt), imageBytes };
  }

  rescue(block: number, imageBytes: number, search: Search): Rescued {
    const index = this.blocks.indexOf(block);
    const { pageSize, blockSize, size } = this.partition;
    // A stream that breaks shows only roughly where it ends.
    const bytes = Math.min(imageBytes + blockSize, size - index * blockSize);
    const pages = Array.from({ length: Math.floor(bytes / pageSize) }, (_, page) => this.pageOf(index, page));
    const whole = pages.some(Number.isNaN) ? pages.slice(0, pages.findIndex(Number.isNaN)) : pages;
    if (bytes > LIMITS.unpackedUnitBytes) return { rescues: [], spent: 0, isUnfinished: false };
    const check = (data: Uint8Array) => checksumsOfImage(memoryVolume(data));
    const hasCrc = checksumsOfImage(sliceVolume(this.partition, index * blockSize)).some(({ crc }) => crc);
    const effortPerByte = EFFORT_PER_BYTE[hasCrc ? 'crc' : 'stream'];
    return rescue(this.chip.reader(this.plan.layout), whole, { ...search, check, effortPerByte });
  }

  /** The physical page of the `page`-th page from a logical block on. NaN where no block holds it. */
  private pageOf(index: number, page: number): number {
    const { pagesPerBlock } = this.plan.layout.geometry;
    return (
      Number(this.blocks[index + Math.floor(page / pagesPerBlock)]) * pagesPerBlock + (page % pagesPerBlock)
    );
  }
}
