import type { Gap } from '../input';
import { Decoder } from '../ecc/decoder';
import { appendingSpare, type OutputLayout, withoutSpare } from '../layout/layout';
import type { BlockOverrides, Layout } from '../layout/model';
import type { ByteSource } from '../source';
import { BlockJudge, type findDies } from './bad-blocks';
import { ChipVolume } from './chip-volume';
import { PageCache } from './page-cache';
import { PageReader } from './page-reader';
import type { Rescue } from './rescues';
import type { Volume } from './volume';

export interface ChipOptions {
  /** Bytes that the dump lacks. */
  readonly gaps?: readonly Gap[];
  /** In the order of their pages. */
  readonly rescues?: readonly Rescue[];
  readonly overrides?: BlockOverrides;
  /** For a caller that keeps decoders longer than chips. */
  readonly decoderOf?: (layout: Layout) => Decoder;
  /** The same for the search for bad-block tables. */
  readonly diesOf?: typeof findDies;
}

/** Makes a layout's value when it is first asked for. */
function perLayout<T>(make: (layout: Layout) => T): (layout: Layout) => T {
  const made = new Map<Layout, T>();
  return (layout) => {
    const value = made.get(layout) ?? make(layout);
    made.set(layout, value);
    return value;
  };
}

/** A dump, corrected on demand on the calling thread. Its partitions may differ in layout, so each call names one. */
export class CorrectedChip {
  constructor(
    readonly source: ByteSource,
    private readonly options: ChipOptions = {},
  ) {}

  /** For passes over many pages, and for their raw bytes. */
  readonly reader = perLayout((layout) => {
    const { gaps, rescues, decoderOf = () => new Decoder(layout) } = this.options;
    return new PageReader(this.source, layout, gaps, decoderOf(layout), rescues);
  });

  private readonly judges = perLayout(
    (layout) => new BlockJudge(this.reader(layout), this.options.overrides, this.options.diesOf),
  );

  private readonly volumes = perLayout((layout) => {
    const reader = this.reader(layout);
    const cache = new PageCache(reader);
    return { data: new ChipVolume(reader, cache, 'data'), both: new ChipVolume(reader, cache, 'both') };
  });

  /** Making or asking one may decode pages, which spoils a reader's batch. */
  judge(layout: Layout): BlockJudge {
    return this.judges(withoutSpare(layout));
  }

  /** Every whole page's output, in physical order. It keeps the pages read last, so small reads are cheap. */
  volume(layout: OutputLayout): Volume {
    return this.volumes(appendingSpare(layout))[layout.appendsSpare ? 'both' : 'data'];
  }
}
