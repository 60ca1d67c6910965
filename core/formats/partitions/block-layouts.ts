import { verdictKind } from '../../ecc/verdict';
import { InputError } from '../../errors';
import { layoutOf, rawBlockSize } from '../../layout/layout';
import type { Config, Layout } from '../../layout/model';
import { isFilledWith } from '../bytes';
import { anyUncorrectable, type PageReader } from '../../volume';

interface Region {
  readonly startBlock: number;
  readonly endBlock: number;
  readonly layout: Layout;
}

/**
 * Which layout each block is read in. Where partitions overlap the smaller one counts, and blocks in none take the
 * layout of the largest. A block that fails in that layout and decodes in a variant of it is read in the variant.
 */
export class BlockLayouts {
  readonly main: Layout;
  private readonly regions: readonly Region[];
  private readonly variants = new Map<Layout, readonly Layout[]>();
  private readonly chosen = new Map<number, Layout>();

  constructor(
    private readonly config: Config,
    dumpSize: number,
    private readonly pagesIn: (layout: Layout) => PageReader,
    private readonly variantsOf: (layout: Layout) => Layout[] = () => [],
  ) {
    const regions = config.partitions.map((partition) => {
      const layout = layoutOf(config, partition);
      const last = Math.ceil(dumpSize / rawBlockSize(layout.geometry)) - 1;
      const endBlock = partition.endBlock === -1 ? last : Math.min(partition.endBlock, last);
      return { startBlock: partition.startBlock, endBlock, layout };
    });
    regions.sort((a, b) => a.endBlock - a.startBlock - (b.endBlock - b.startBlock));
    const main = regions.at(-1)?.layout ?? config.layouts.at(0);
    if (!main) throw new InputError('The config has no layout to read the dump with.');
    this.main = main;
    this.regions = regions.filter(
      ({ layout }) => rawBlockSize(layout.geometry) === rawBlockSize(main.geometry),
    );
  }

  at(block: number): Layout {
    const layout = this.chosen.get(block) ?? this.choose(block);
    this.chosen.set(block, layout);
    return layout;
  }

  private choose(block: number): Layout {
    const region = this.regions.find(({ startBlock, endBlock }) => startBlock <= block && block <= endBlock);
    const layout = region?.layout ?? this.main;
    const firstPageIn = (each: Layout) => this.pagesIn(each).decoded(block * each.geometry.pagesPerBlock);
    if (!anyUncorrectable(firstPageIn(layout).verdicts)) return layout;

    const variants =
      this.variants.get(layout) ?? this.variantsOf(layout).map((variant) => this.adopted(variant));
    this.variants.set(layout, variants);
    const decodes = (variant: Layout) => {
      const { verdicts, user } = firstPageIn(variant);
      // Zeros are a codeword of every plain code.
      return (
        verdicts.every((verdict) => /clean|corrected/.test(verdictKind(verdict))) && !isFilledWith(user, 0)
      );
    };
    return variants.find(decodes) ?? layout;
  }

  /** A config may have gained the variant before. */
  private adopted(variant: Layout): Layout {
    return this.config.layouts.find(({ name }) => name === variant.name) ?? variant;
  }
}
