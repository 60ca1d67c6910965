import { isFilledWith } from '../../binary/bytes';
import { verdictKind } from '../../ecc/verdict';
import { InputError } from '../../errors';
import { rawBlockSize } from '../../layout/layout';
import type { Config, Layout } from '../../layout/model';
import {
  anyUncorrectable,
  type CorrectedChip,
  extentOf,
  ownedRegions,
  type Region,
  selectRegions,
  totalBytes,
} from '../../volume';

/**
 * Which layout each block is read in: that of the partition which owns it, or for a block in none, the chip's main
 * layout. A block that fails in that layout and decodes in a variant of it is read in the variant.
 */
export class BlockLayouts {
  /** That of the longest stretch of the dump. */
  readonly main: Layout;
  private readonly regions: readonly Region[];
  private readonly variants = new Map<Layout, readonly Layout[]>();
  private readonly chosen = new Map<number, Layout>();

  constructor(
    private readonly chip: CorrectedChip,
    private readonly config: Config,
    private readonly variantsOf: (layout: Layout) => Layout[] = () => [],
  ) {
    const regions = ownedRegions(selectRegions(config, chip.source.size));
    const longest = regions.toSorted((a, b) => totalBytes([a]) - totalBytes([b])).at(-1);
    const main = longest?.layout ?? config.layouts.at(0);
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
    const offset = block * rawBlockSize(this.main.geometry);
    const region = this.regions.find((each) => extentOf(each).start <= offset && offset < extentOf(each).end);
    const layout = region?.layout ?? this.main;
    const firstPageIn = (each: Layout) => this.chip.reader(each).decoded(block * each.geometry.pagesPerBlock);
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
