import { isFilledWith } from '../../binary/bytes';
import { verdictKind } from '../../ecc/verdict';
import type { Config, Geometry, Layout } from '../../layout/model';
import { memoize } from '../../memoize';
import { readBytes } from '../../source';
import { type CorrectedChip, type Extent, runVolume, sliceVolume, type Volume } from '../../volume';
import type { SearchedChip } from '../model/table';
import { BlockLayouts } from './block-layouts';

const CACHED_BLOCKS = 2;

/** What the presets know of boot areas. */
export interface BootLayouts {
  /** Layouts that a boot ROM reads its own table in. */
  readonly bootCodings?: (geometry: Geometry) => Layout[];
  /** Layouts that boot partitions may have on a chip that is otherwise in this one. */
  readonly bootVariants?: (layout: Layout) => Layout[];
}

/** What a remap table says: the physical block of each logical one, or a negative number if it has none. */
export interface LogicalOrder {
  readonly blocks: readonly number[];
  /** How many of the last ones belong to no partition. */
  readonly hidden?: number;
}

/**
 * The corrected chip before its partitions are known: a row of blocks, each read in the layout that fits it.
 * Under a remap table they are logical blocks, since those are what partition tables count.
 */
export class Chip implements SearchedChip {
  readonly geometry: Geometry;
  readonly blockCount: number;
  readonly usableBlocks: number;
  readonly blockSize: number;
  private readonly layouts: BlockLayouts;
  private bootCodings?: Layout[];

  constructor(
    private readonly corrected: CorrectedChip,
    readonly config: Config,
    private readonly boot: BootLayouts = {},
    private readonly order?: LogicalOrder,
  ) {
    this.layouts = new BlockLayouts(corrected, config, boot.bootVariants);
    this.geometry = this.layouts.main.geometry;
    this.blockSize = this.geometry.pageSize * this.geometry.pagesPerBlock;
    this.blockCount = order?.blocks.length ?? corrected.reader(this.layouts.main).blockCount;
    this.usableBlocks = this.blockCount - (order?.hidden ?? 0);
  }

  /** A block that the remap table has no place for is not good, so it matters little which stands in for it. */
  physical(block: number): number {
    const mapped = this.order?.blocks.at(block) ?? block;
    return mapped < 0 ? block : mapped;
  }

  layoutAt(block: number): Layout {
    return this.layouts.at(this.physical(block));
  }

  isGood(block: number): boolean {
    if ((this.order?.blocks.at(block) ?? 0) < 0) return false;
    return this.corrected.judge(this.layoutAt(block)).status(this.physical(block)) === 'good';
  }

  /** One block's user data. The last block may be cut short. */
  blockVolume(block: number): Volume {
    const whole = this.corrected.volume(this.layoutAt(block));
    const { offset, length } = extentOf(this.physical(block), whole);
    return sliceVolume(whole, offset, length);
  }

  sizeOf(block: number): number {
    return extentOf(this.physical(block), this.corrected.volume(this.layoutAt(block))).length;
  }

  /** The bytes of `blockVolume`. They are kept for a while, so do not change them. */
  readonly data = memoize(
    CACHED_BLOCKS,
    (block: number) => block,
    (block) => {
      const volume = this.blockVolume(block);
      return readBytes(volume, 0, volume.size);
    },
  );

  /** `first` and the good blocks after it, in its layout, until they hold `bytes` or the chip ends. */
  volumeFrom(first: number, bytes: number): Volume {
    const whole = this.corrected.volume(this.layoutAt(first));
    const { blockSize, pageSize } = whole;
    const blocks = [first];
    for (let block = first + 1; block < this.blockCount && blocks.length * blockSize < bytes; block++) {
      if (this.isGood(block)) blocks.push(block);
    }
    const runs = blocks.map((block) => ({
      kind: 'copied' as const,
      ...extentOf(this.physical(block), whole),
    }));
    return runVolume(whole, runs, { blockSize, pageSize });
  }

  isBlank(block: number): boolean {
    if (isFilledWith(this.data(block), 0xff)) return true;
    // User bytes that no codeword covers keep their flips, even in an erased page.
    const layout = this.layoutAt(block);
    const { pagesPerBlock } = layout.geometry;
    const areErased = (pageCount: number) =>
      this.corrected
        .reader(layout)
        .decoded(this.physical(block) * pagesPerBlock, pageCount)
        .verdicts.every((verdict) => verdictKind(verdict) === 'erased');
    return areErased(1) && areErased(pagesPerBlock);
  }

  /** The spare bytes of a block's first page, as stored. */
  storedSpare(block: number): Uint8Array {
    const layout = this.layoutAt(block);
    const { pagesPerBlock, pageSize } = layout.geometry;
    return this.corrected
      .reader(layout)
      .stored(this.physical(block) * pagesPerBlock)
      .subarray(pageSize);
  }

  bootPages(block: number): Uint8Array[] {
    this.bootCodings ??= this.boot.bootCodings?.(this.geometry) ?? [];
    return this.bootCodings.map((layout) => {
      const reader = this.corrected.reader(layout);
      const page = reader.stored(this.physical(block) * this.geometry.pagesPerBlock);
      // Every copy is scrambled as the chip's first page is, so this does not go through a volume.
      reader.decoder.decode(page, 0);
      return reader.decoder.extract(page);
    });
  }
}

function extentOf(block: number, { blockSize, size }: Volume): Extent {
  const offset = Math.min(block * blockSize, size);
  return { offset, length: Math.min(blockSize, size - offset) };
}
