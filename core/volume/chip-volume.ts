import { firstIndexWhere } from '../input/gaps';
import { gapsWithin } from '../input';
import { verdictBits, verdictKind } from '../ecc/verdict';
import { outputPageSize, strengthsOf, withoutSpare } from '../layout/layout';
import { outputMap } from '../layout/output-map';
import type { ByteSource } from '../source';
import type { PageCache } from './page-cache';
import { pageOrigin, type ProtectedSpan, protectedSpans } from './page-origin';
import type { PageReader } from './page-reader';
import { rescuesWithin } from './rescues';
import { runVolume } from './runs';
import { assertWithin, cutRun, type Run, type Volume } from './volume';

/** Numbers count from 0, and pages from the start of the dump. */
export interface CodewordPosition {
  readonly page: number;
  readonly codeword: number;
}

/** Hears what the ECC says of a range, in ascending order of its bytes. */
export interface EccListener {
  /** A correction at the code's limit is then told as a failure. */
  readonly distrusts?: boolean;
  /** It may be told of a codeword more than once. */
  flipped(page: number, codeword: number, flips: number): void;
  rescued(): void;
  failed(start: number, end: number, codewords: CodewordPosition[]): void;
  unchecked(start: number, end: number): void;
}

export type PagePart = 'data' | 'spare' | 'both';

/** Every whole page of the dump in physical order, corrected. It is the lowest volume, and the one that knows ECC. */
export class ChipVolume implements Volume {
  readonly size: number;
  readonly blockSize: number;
  readonly pageSize: number;
  readonly below: ByteSource;
  readonly spare?: Volume;
  /** Where this volume's part starts in a page's output with spare. */
  private readonly partStart: number;
  /** The output of one page with spare, as a volume over the raw page. */
  private onePage?: Volume;
  private spans?: ProtectedSpan[];
  private readonly strengths: number[];

  constructor(
    /** Its layout appends the spare, so that one decoding serves all three parts. */
    private readonly reader: PageReader,
    private readonly cache: PageCache,
    part: PagePart,
  ) {
    const { layout } = reader;
    const [data, both] = [outputPageSize(withoutSpare(layout)), outputPageSize(layout)];
    this.partStart = part === 'spare' ? data : 0;
    this.pageSize = (part === 'data' ? data : both) - this.partStart;
    this.blockSize = this.pageSize * layout.geometry.pagesPerBlock;
    this.size = this.pageSize * reader.pageCount;
    this.below = reader.source;
    this.strengths = strengthsOf(layout);
    if (part === 'data' && both > data) this.spare = new ChipVolume(reader, cache, 'spare');
  }

  read(offset: number, into: Uint8Array): void {
    this.eachPage(offset, into.length, (page, endPage, start, end, at) =>
      into.set(this.cache.bytes(page, endPage, start, end), at - offset),
    );
  }

  /** A copied byte is the dump's byte at that place, with its flips undone and descrambled. */
  origin(offset: number, length: number): Run[] {
    const { layout, pageBytes } = this.reader;
    const onePage = (this.onePage ??= runVolume(this.below, pageOrigin(layout)));
    const runs: Run[] = [];
    this.eachPage(offset, length, (page, _, start, end) => {
      for (const run of onePage.origin(start, end - start)) {
        runs.push(
          ...this.aroundGaps('offset' in run ? { ...run, offset: page * pageBytes + run.offset } : run),
        );
      }
    });
    return runs;
  }

  /** Whether any of the bytes' origins is lost. It spares asking for them. */
  get hasGaps(): boolean {
    return this.reader.gaps.length > 0;
  }

  check(offset: number, length: number, listener: EccListener): void {
    const spans = (this.spans ??= protectedSpans(this.reader.layout));
    this.eachPage(offset, length, (page, endPage, start, end, at) => {
      if (this.wasMended(page, start, end)) listener.rescued();
      for (let i = firstIndexWhere(spans, (span) => span.end > start); spans[i]?.start < end; i++) {
        const span = spans[i];
        let failed: CodewordPosition[] | undefined;
        let isUnchecked = span.isExposed;
        for (const codeword of span.codewords) {
          const verdict = this.cache.verdict(page, endPage, codeword);
          const kind = verdictKind(verdict);
          const isAtLimit = kind === 'corrected' && verdictBits(verdict) >= this.strengths[codeword];
          if (kind === 'uncorrectable' || (isAtLimit && listener.distrusts))
            (failed ??= []).push({ page, codeword });
          else if (kind === 'unchecked') isUnchecked = true;
          else if (kind === 'rescued') listener.rescued();
          else if (verdictBits(verdict) > 0) listener.flipped(page, codeword, verdictBits(verdict));
        }
        const [from, to] = [at + Math.max(span.start, start) - start, at + Math.min(span.end, end) - start];
        if (failed) listener.failed(from, to, failed);
        else if (isUnchecked) listener.unchecked(from, to);
      }
    });
  }

  /** Whether a flip under no code was undone in these bytes of a page's output. */
  private wasMended(page: number, start: number, end: number): boolean {
    return rescuesWithin(this.reader.rescues, page, page + 1).some(({ codeword, bits }) => {
      const at = outputMap(this.reader.layout).outputOfByte[bits[0] >> 3];
      return codeword === null && at >= start && at < end;
    });
  }

  /** Cuts a range at its pages. `[start, end)` counts in the page's output with spare, and `at` in this volume. */
  private eachPage(
    offset: number,
    length: number,
    visit: (page: number, endPage: number, start: number, end: number, at: number) => void,
  ): void {
    assertWithin(this, offset, length);
    const { pageSize, partStart } = this;
    const end = offset + length;
    const endPage = Math.ceil(end / pageSize);
    for (let at = offset, page = Math.floor(offset / pageSize); at < end; at = ++page * pageSize) {
      const pageStart = page * pageSize;
      visit(page, endPage, partStart + at - pageStart, partStart + Math.min(end - pageStart, pageSize), at);
    }
  }

  /** A run of the dump, in which what a text capture lacks is lost. */
  private aroundGaps(run: Run): Run[] {
    if (!this.hasGaps || !('offset' in run)) return [run];
    const stored = run.kind === 'copied' ? run.length : run.storedLength;
    const gaps = gapsWithin(this.reader.gaps, run.offset, run.offset + stored);
    if (run.kind === 'decoded') return gaps.length > 0 ? [{ kind: 'lost', length: run.length }] : [run];
    const runs: Run[] = [];
    let at = 0;
    for (const { start, end } of gaps) {
      runs.push(cutRun(run, at, start - at), { kind: 'lost', length: end - start });
      at = end;
    }
    return [...runs, cutRun(run, at, run.length - at)].filter(({ length }) => length > 0);
  }
}
