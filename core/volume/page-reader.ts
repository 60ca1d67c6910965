import { BlankParity } from './blank-parity';
import { failCodewordsInGaps } from './gaps';
import type { Gap } from '../input';
import { Decoder } from '../ecc/decoder';
import { verdict, verdictKind } from '../ecc/verdict';
import { rawPageSize } from '../layout/layout';
import type { Layout } from '../layout/model';
import { type ByteSource, readBytes } from '../source';
import { type PageRange, splitRange } from './page-ranges';
import { markRescued, type Rescue, rescuesWithin, undoFlips } from './rescues';
import { ZeroPages } from './zero-pages';

/** `pages` lies in the kernel's memory: use it before this thread decodes anything else. */
export interface Batch extends PageRange {
  readonly pages: Uint8Array;
  readonly verdicts: Uint16Array;
}

export interface CorrectedPages {
  /** Whole raw pages, corrected and descrambled. */
  readonly raw: Uint8Array;
  readonly user: Uint8Array;
  readonly verdicts: Uint16Array;
}

/** A dump's pages in one layout. Every page that is corrected anywhere goes through here. */
export class PageReader {
  readonly pageBytes: number;
  readonly pageCount: number;
  /** The last one may be cut short. */
  readonly blockCount: number;
  readonly zeroPages: ZeroPages;
  readonly blankParity: BlankParity;

  constructor(
    readonly source: ByteSource,
    readonly layout: Layout,
    /** Bytes that the dump lacks. Codewords that need them are uncorrectable. */
    readonly gaps: readonly Gap[] = [],
    readonly decoder = new Decoder(layout),
    readonly rescues: readonly Rescue[] = [],
  ) {
    this.pageBytes = rawPageSize(layout.geometry);
    this.pageCount = Math.floor(source.size / this.pageBytes);
    this.blockCount = Math.ceil(this.pageCount / layout.geometry.pagesPerBlock);
    this.zeroPages = new ZeroPages(source, layout);
    this.blankParity = new BlankParity(layout);
  }

  /** The pages as stored, or as many of them as the dump has. */
  stored(firstPage: number, count = 1): Uint8Array {
    const present = Math.min(count, this.pageCount - firstPage);
    if (present <= 0) return new Uint8Array();
    return readBytes(this.source, firstPage * this.pageBytes, present * this.pageBytes);
  }

  /** The same pages corrected, in buffers that the caller may keep. */
  decoded(firstPage: number, count = 1): CorrectedPages {
    const raw = this.stored(firstPage, count);
    const verdicts = this.correct('decode', raw, firstPage);
    return { raw, verdicts, user: this.decoder.extract(raw) };
  }

  /** Reads at most `decoder.batchPages` pages straight into the kernel, and corrects them there. */
  batch({ firstPage, pageCount }: PageRange): Batch {
    const pages = this.decoder.stage(pageCount);
    this.source.read(firstPage * this.pageBytes, pages);
    return { firstPage, pageCount, pages, verdicts: this.correct('decode', pages, firstPage) };
  }

  *batches(range: PageRange): Generator<Batch> {
    for (const part of splitRange(range, this.decoder.batchPages)) yield this.batch(part);
  }

  /** Corrects pages that are already read, in place. It fails what the code would pass only by chance. */
  correct(how: 'decode' | 'repair', pages: Uint8Array, firstPage: number): Uint16Array {
    const dropouts = this.zeroPages.dropoutsAmong(pages, firstPage);
    const rescues = rescuesWithin(this.rescues, firstPage, firstPage + pages.length / this.pageBytes);
    undoFlips(rescues, pages, firstPage, this.pageBytes);
    const verdicts = this.decoder[how](pages, firstPage);
    markRescued(rescues, verdicts, firstPage, this.layout.codewords.length);
    const perPage = this.layout.codewords.length || 1;
    for (const index of dropouts)
      verdicts.fill(verdict('uncorrectable'), index * perPage, (index + 1) * perPage);
    // A scrambled page is no longer as stored, and was not written raw.
    if (!this.layout.scrambler) {
      this.blankParity.undoCorrections(pages, verdicts, (index, page) =>
        this.source.read((firstPage + index) * this.pageBytes, page),
      );
    }
    if (this.gaps.length > 0) failCodewordsInGaps(verdicts, this.layout, firstPage, this.gaps);
    return verdicts;
  }
}

export function anyUncorrectable(verdicts: Uint16Array): boolean {
  return verdicts.some((verdict) => verdictKind(verdict) === 'uncorrectable');
}
