import type { Gap } from '../../capture/types';
import { Decoder } from '../../ecc/decoder';
import { verdictKind } from '../../ecc/verdict';
import { InputError } from '../../errors';
import { layoutOf, rawBlockSize } from '../../layout/layout';
import type { Config, Geometry, Layout } from '../../layout/model';
import type { ByteSource } from '../../source';
import { BlockJudge } from '../bad-blocks';
import { isFilledWith } from '../bytes';
import { Pages, type DecodedPages } from '../pages';

const CACHED_BLOCKS = 4;

interface Region {
  readonly startBlock: number;
  readonly endBlock: number;
  readonly layout: Layout;
}

export interface ChipOptions {
  readonly gaps?: readonly Gap[];
  /** Layouts that a boot ROM reads its own table in. */
  readonly bootCodings?: (geometry: Geometry) => Layout[];
}

/**
 * A dump as blocks of corrected data, each through the layout that the config gives it. Where partitions
 * overlap the smaller one counts, and blocks in none take the layout of the largest.
 */
export class Chip {
  readonly geometry: Geometry;
  readonly blockCount: number;
  /** Main bytes, in which tables count. */
  readonly blockSize: number;
  private readonly mainLayout: Layout;
  private readonly regions: readonly Region[];
  private readonly views = new Map<Layout, { pages: Pages; judge: BlockJudge }>();
  private readonly cache = new Map<number, DecodedPages>();
  private bootDecoders?: Decoder[];

  constructor(
    private readonly source: ByteSource,
    readonly config: Config,
    private readonly options: ChipOptions = {},
  ) {
    const regions = config.partitions.map((partition) => {
      const layout = layoutOf(config, partition);
      const last = Math.ceil(source.size / rawBlockSize(layout.geometry)) - 1;
      const endBlock = partition.endBlock === -1 ? last : Math.min(partition.endBlock, last);
      return { startBlock: partition.startBlock, endBlock, layout };
    });
    regions.sort((a, b) => a.endBlock - a.startBlock - (b.endBlock - b.startBlock));
    const mainLayout = regions.at(-1)?.layout ?? config.layouts.at(0);
    if (!mainLayout) throw new InputError('The config has no layout to read the dump with.');

    this.mainLayout = mainLayout;
    this.geometry = mainLayout.geometry;
    this.regions = regions.filter(
      ({ layout }) => rawBlockSize(layout.geometry) === rawBlockSize(this.geometry),
    );
    this.blockSize = this.geometry.pageSize * this.geometry.pagesPerBlock;
    this.blockCount = this.view(mainLayout).pages.blockCount;
  }

  layoutAt(block: number): Layout {
    const region = this.regions.find(({ startBlock, endBlock }) => startBlock <= block && block <= endBlock);
    return region?.layout ?? this.mainLayout;
  }

  /** Neither bad nor reserved for a bad-block table. */
  isGood(block: number): boolean {
    return this.view(this.layoutAt(block)).judge.status(block) === 'good';
  }

  storedFirstPage(block: number): Uint8Array {
    const layout = this.layoutAt(block);
    return this.view(layout).pages.stored(block * layout.geometry.pagesPerBlock);
  }

  /** The user data of a block's first page under each boot coding. All copies are coded as the chip's first page. */
  bootPages(block: number): Uint8Array[] {
    this.bootDecoders ??= (this.options.bootCodings?.(this.geometry) ?? []).map((layout) => new Decoder(layout));
    return this.bootDecoders.map((decoder) => {
      const page = this.view(this.mainLayout).pages.stored(block * this.geometry.pagesPerBlock);
      decoder.decode(page, 0);
      return decoder.extract(page);
    });
  }

  decoded(block: number): DecodedPages {
    let decoded = this.cache.get(block);
    if (!decoded) {
      const layout = this.layoutAt(block);
      const { pagesPerBlock } = layout.geometry;
      decoded = this.view(layout).pages.decoded(block * pagesPerBlock, pagesPerBlock);
      if (this.cache.size === CACHED_BLOCKS) this.cache.delete([...this.cache.keys()][0]);
      this.cache.set(block, decoded);
    }
    return decoded;
  }

  isBlank(block: number): boolean {
    const { verdicts, user } = this.decoded(block);
    return verdicts.every((verdict) => verdictKind(verdict) === 'erased') || isFilledWith(user, 0xff);
  }

  private view(layout: Layout): { pages: Pages; judge: BlockJudge } {
    let view = this.views.get(layout);
    if (!view) {
      const pages = new Pages(this.source, layout, new Decoder(layout), this.options.gaps);
      view = { pages, judge: new BlockJudge(pages, this.config.blockOverrides) };
      this.views.set(layout, view);
    }
    return view;
  }
}
