/** Looks at decoded pages as they go by. Of a page that is in order it reads a few bytes. */
import { differByFlips } from '../binary/texture';
import { verdict, verdictBits } from '../ecc/verdict';
import { gapsWithin } from '../input';
import { strengthsOf } from '../layout/layout';
import type { Layout } from '../layout/model';
import { addPages, addSuspect, emptySigns, type Signs } from '../results/signs';
import {
  type Batch,
  type BlockStatus,
  blocksOf,
  type CorrectedChip,
  type PageRange,
  type PageReader,
} from '../volume';
import { isDistinctive } from './repeats';

const [ERASED, UNCORRECTABLE] = [verdict('erased'), verdict('uncorrectable')];
/** Boot ROMs want up to eight copies of their header in a row. */
const FEWEST_REPEATS = 16;
/** Where a page's fingerprint is taken, as shares of its first half. */
const PROBES = [0.03, 0.31, 0.59, 0.87];

export class SignWatcher {
  private readonly signs: Signs;
  private readonly reader: PageReader;
  private readonly strengths: number[];
  private readonly parityStarts: number[];
  private readonly probes: number[];
  private readonly badBlocks = new Set<number>();
  /** The equal pages that end with the last one seen. Its bytes are kept only from the second on. */
  private readonly run = { firstPage: 0, pageCount: 0, print: 0 };
  private runBytes?: Uint8Array;

  /** `statuses` are those of the blocks that `range` touches. */
  constructor(
    chip: CorrectedChip,
    private readonly layout: Layout,
    range: PageRange,
    statuses: readonly BlockStatus[],
  ) {
    this.reader = chip.reader(layout);
    this.strengths = strengthsOf(layout);
    this.signs = emptySigns(this.strengths.length);
    this.parityStarts = layout.codewords.map(({ parity }) => Math.ceil((parity.at(0)?.start ?? 0) / 8));
    this.probes = PROBES.map((share) => Math.floor((share * layout.geometry.pageSize) / 2));
    const judge = chip.judge(layout);
    const { firstBlock, blockCount } = blocksOf(range, layout.geometry);
    for (let block = firstBlock; block < firstBlock + blockCount; block++) {
      const doubt = judge.doubt(block);
      if (doubt) this.signs.doubtedBlocks.push({ block, doubt });
      if (statuses[block - firstBlock] === 'bad') this.badBlocks.add(block);
    }
  }

  /** Batches must come in order. */
  see({ firstPage, pageCount, pages, verdicts }: Batch): void {
    const { pagesPerBlock } = this.layout.geometry;
    for (let index = 0; index < pageCount; index++) {
      const page = firstPage + index;
      const start = index * this.reader.pageBytes;
      if (this.badBlocks.has(Math.floor(page / pagesPerBlock))) continue;
      const first = index * this.strengths.length;
      if (!this.seeUnread(page, pages, start, verdicts, first))
        this.seeCodewords(page, pages, start, verdicts, first);
      this.followRepeats(page, pages, start);
    }
  }

  finish(): Signs {
    this.endRun();
    return this.signs;
  }

  /** Whether the dump lacks the page, or some of it. */
  private seeUnread(page: number, pages: Uint8Array, start: number, verdicts: Uint16Array, first: number) {
    const { signs, reader } = this;
    const offset = page * reader.pageBytes;
    // Decoding leaves a page of zeros as it is, unless it descrambles it.
    const mayBeZero = verdicts[first] === UNCORRECTABLE && reader.layout.scrambler;
    const isZero = mayBeZero
      ? reader.zeroPages.isAt(reader.stored(page), 0)
      : reader.zeroPages.isAt(pages, start);
    if (isZero) addPages(reader.zeroPages.isDropout(page) ? signs.dropouts : signs.zeroMarks, page);
    else if (
      reader.gaps.length === 0 ||
      gapsWithin(reader.gaps, offset, offset + reader.pageBytes).length === 0
    )
      return false;
    for (let i = 0; i < this.strengths.length; i++)
      if (verdicts[first + i] === UNCORRECTABLE) signs.unreadFailures++;
    return true;
  }

  private seeCodewords(page: number, pages: Uint8Array, start: number, verdicts: Uint16Array, first: number) {
    const { signs, strengths } = this;
    let pageFlips = 0;
    let atLimit = -1;
    let hasFailure = false;
    let isWorn = false;
    for (let i = 0; i < strengths.length; i++) {
      const found = verdicts[first + i];
      const bits = verdictBits(found);
      if (found < ERASED) {
        const at = start + this.parityStarts[i];
        const isUniform = pages[at] === pages[at + 1] && (pages[at] === 0 || pages[at] === 0xff);
        if (isUniform) signs.trivialPasses++;
        else signs.passedAt[i]++;
        if (bits >= strengths[i]) atLimit = i;
      } else if (found === UNCORRECTABLE) {
        signs.failedAt[i]++;
        pageFlips += strengths[i] + 1;
        hasFailure = true;
      } else if (bits > strengths[i]) isWorn = true;
      pageFlips += bits;
    }
    if (isWorn && this.layout.erasedThreshold === undefined) addPages(signs.wornErased, page);
    if (atLimit >= 0) addSuspect(signs, { page, codeword: atLimit, pageFlips });
    if (hasFailure && this.reader.blankParity.isBlank(pages, start)) addPages(signs.withoutParity, page);
  }

  private followRepeats(page: number, pages: Uint8Array, start: number): void {
    const { run, probes } = this;
    const half = this.layout.geometry.pageSize >> 1;
    let print = 0;
    let laterPrint = 0;
    for (let i = 0; i < probes.length; i++) {
      print = (print << 8) | pages[start + probes[i]];
      laterPrint = (laterPrint << 8) | pages[start + half + probes[i]];
    }
    // A fill has the same bytes in both halves.
    if (
      print === run.print &&
      print !== laterPrint &&
      run.pageCount > 0 &&
      page === run.firstPage + run.pageCount
    ) {
      const bytes = pages.subarray(start, start + this.reader.pageBytes);
      this.runBytes ??= bytes.slice();
      if (differByFlips(bytes, this.runBytes)) return void run.pageCount++;
    }
    if (this.runBytes) this.endRun();
    run.firstPage = page;
    run.pageCount = 1;
    run.print = print;
  }

  private endRun(): void {
    const [{ firstPage, pageCount }, bytes] = [this.run, this.runBytes];
    this.runBytes = undefined;
    if (pageCount >= FEWEST_REPEATS && bytes && isDistinctive(bytes, this.layout.geometry.pageSize)) {
      addPages(this.signs.repeats, firstPage, pageCount);
    }
  }
}
