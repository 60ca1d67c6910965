import { failCodewordsInGaps } from '../../core/capture/gaps';
import { Decoder } from '../../core/ecc/decoder';
import { BlockJudge } from '../../core/formats/bad-blocks';
import { Pages } from '../../core/formats/pages';
import type { Gap } from '../../core/input';
import { rawPageSize } from '../../core/layout/layout';
import type { BlockOverrides, Layout } from '../../core/layout/model';
import type { PageRange } from '../../core/results/pages';
import type { ByteSource } from '../../core/source';
import { splitRange } from './ranges';

/** `pages` lies in the kernel's memory: use it before this thread decodes anything else. */
export interface Batch extends PageRange {
  readonly pages: Uint8Array;
  readonly verdicts: Uint16Array;
}

/** Reads pages straight into the decoder and corrects them there. */
export class PageReader {
  readonly pageBytes: number;

  constructor(
    readonly source: ByteSource,
    readonly layout: Layout,
    private readonly gaps: readonly Gap[] = [],
    readonly decoder = new Decoder(layout),
  ) {
    this.pageBytes = rawPageSize(layout.geometry);
  }

  /** At most `decoder.batchPages` pages. */
  decode({ firstPage, pageCount }: PageRange): Batch {
    const pages = this.decoder.stage(pageCount);
    this.source.read(firstPage * this.pageBytes, pages);
    return { firstPage, pageCount, pages, verdicts: this.correct('decode', pages, firstPage) };
  }

  *batches(range: PageRange): Generator<Batch> {
    for (const part of splitRange(range, this.decoder.batchPages)) yield this.decode(part);
  }

  /** Making or asking one may decode pages, which spoils a batch. */
  judge(overrides: BlockOverrides | undefined): BlockJudge {
    return new BlockJudge(new Pages(this.source, this.layout, this.decoder, this.gaps), overrides);
  }

  /** Corrects pages that are already read, in place. */
  correct(how: 'decode' | 'repair', pages: Uint8Array, firstPage: number): Uint16Array {
    const verdicts = this.decoder[how](pages, firstPage);
    if (this.gaps.length > 0) failCodewordsInGaps(verdicts, this.layout, firstPage, this.gaps);
    return verdicts;
  }
}
