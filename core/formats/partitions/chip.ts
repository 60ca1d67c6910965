import { Decoder } from '../../ecc/decoder';
import { verdictKind } from '../../ecc/verdict';
import type { Gap } from '../../input';
import type { Config, Geometry, Layout } from '../../layout/model';
import type { ByteSource } from '../../source';
import { BlockJudge } from '../../volume/bad-blocks';
import { isFilledWith } from '../bytes';
import { type CorrectedPages, PageReader } from '../../volume';
import { BlockLayouts } from './block-layouts';

const CACHED_BLOCKS = 4;

export interface ChipOptions {
  readonly gaps?: readonly Gap[];
  /** Layouts that a boot ROM reads its own table in. */
  readonly bootCodings?: (geometry: Geometry) => Layout[];
  /** Layouts that boot partitions may have on a chip that is otherwise in this one. */
  readonly bootVariants?: (layout: Layout) => Layout[];
}

/** A dump as blocks of corrected data, each in its own layout. */
export class Chip {
  readonly geometry: Geometry;
  readonly blockCount: number;
  /** Main bytes, in which tables count. */
  readonly blockSize: number;
  private readonly layouts: BlockLayouts;
  private readonly views = new Map<Layout, { pages: PageReader; judge: BlockJudge }>();
  private readonly cache = new Map<number, CorrectedPages>();
  private bootDecoders?: Decoder[];

  constructor(
    private readonly source: ByteSource,
    readonly config: Config,
    private readonly options: ChipOptions = {},
  ) {
    this.layouts = new BlockLayouts(
      config,
      source.size,
      (layout) => this.view(layout).pages,
      options.bootVariants,
    );
    this.geometry = this.layouts.main.geometry;
    this.blockSize = this.geometry.pageSize * this.geometry.pagesPerBlock;
    this.blockCount = this.view(this.layouts.main).pages.blockCount;
  }

  layoutAt(block: number): Layout {
    return this.layouts.at(block);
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
    this.bootDecoders ??= (this.options.bootCodings?.(this.geometry) ?? []).map(
      (layout) => new Decoder(layout),
    );
    return this.bootDecoders.map((decoder) => {
      const page = this.view(this.layouts.main).pages.stored(block * this.geometry.pagesPerBlock);
      decoder.decode(page, 0);
      return decoder.extract(page);
    });
  }

  decoded(block: number): CorrectedPages {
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

  private view(layout: Layout): { pages: PageReader; judge: BlockJudge } {
    let view = this.views.get(layout);
    if (!view) {
      const pages = new PageReader(this.source, layout, this.options.gaps);
      view = { pages, judge: new BlockJudge(pages, this.config.blockOverrides) };
      this.views.set(layout, view);
    }
    return view;
  }
}
