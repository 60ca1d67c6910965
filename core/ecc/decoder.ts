import { keyPeriod, outputPageSize, rawPageSize, verdictsPerPage } from '../layout/layout';
import type { Layout } from '../layout/model';
import { AREA_BYTES, MAX_BATCH_PAGES, threadKernel } from './kernel';
import { compilePlan, type Plan } from './plan/plan';

/** A batch stays in the second-level cache from being read until it is extracted. */
const BATCH_BYTES = 288 * 1024;

/** Corrects raw pages of one layout and takes their user data out. Half-painted codewords stay unchecked. */
export class Decoder {
  /** How many pages the kernel takes at a time. The methods take any number, apart from `stage`. */
  readonly batchPages: number;
  /** What one page exports. */
  readonly outputBytes: number;
  private readonly kernel = threadKernel();
  private readonly plan: Plan;
  private readonly pageSize: number;

  constructor(readonly layout: Layout) {
    this.plan = compilePlan(layout, this.kernel.plan);
    this.pageSize = rawPageSize(layout.geometry);
    this.outputBytes = outputPageSize(layout);
    const fitting = Math.min(BATCH_BYTES / this.pageSize, AREA_BYTES / this.outputBytes, MAX_BATCH_PAGES);
    // A power of two divides most blocks, and suits a kernel that takes eight pages at a time.
    this.batchPages = 2 ** Math.floor(Math.log2(fitting));
  }

  /**
   * A view of the kernel's memory to read up to `batchPages` pages into, which spares the other methods a
   * copy. It holds until any decoder of this thread is given other pages.
   */
  stage(pageCount: number): Uint8Array {
    if (pageCount > this.batchPages) throw new RangeError(`At most ${this.batchPages} pages can be staged`);
    this.kernel.load(this.plan.image);
    return new Uint8Array(this.kernel.memory, this.kernel.pages, pageCount * this.pageSize);
  }

  /**
   * Corrects and descrambles pages in place, and returns their verdicts in order. An uncorrectable codeword
   * keeps its errors. `firstPage` counts from the start of the dump.
   */
  decode(pages: Uint8Array, firstPage: number): Uint16Array {
    return this.correct(pages, firstPage, false);
  }

  /** Like `decode`, but undoes only the flips: the pages end up as they were written to the chip. */
  repair(pages: Uint8Array, firstPage: number): Uint16Array {
    return this.correct(pages, firstPage, true);
  }

  /** What decoded pages export. With `into`, the result is the start of that. */
  extract(pages: Uint8Array, into?: Uint8Array): Uint8Array {
    const { kernel, plan, outputBytes: size } = this;
    const length = this.countPages(pages) * size;
    const output = into?.subarray(0, length) ?? new Uint8Array(length);
    this.inBatches(pages, false, (address, first, count) => {
      kernel.run.extractPages(plan.extraction, address, count, kernel.output);
      output.set(new Uint8Array(kernel.memory, kernel.output, count * size), first * size);
    });
    return output;
  }

  private correct(pages: Uint8Array, firstPage: number, keepScrambled: boolean): Uint16Array {
    const { kernel, layout } = this;
    const perPage = verdictsPerPage(layout);
    const period = layout.scrambler ? keyPeriod(layout.scrambler) : 1;
    const verdicts = new Uint16Array(this.countPages(pages) * perPage);
    this.inBatches(pages, true, (address, first, count) => {
      const keyPage = (firstPage + first) % period;
      kernel.run.decodePages(this.plan.decoding, address, count, kernel.verdicts, keyPage, keepScrambled);
      verdicts.set(new Uint16Array(kernel.memory, kernel.verdicts, count * perPage), first * perPage);
    });
    return verdicts;
  }

  private countPages(pages: Uint8Array): number {
    if (pages.length % this.pageSize !== 0) {
      throw new RangeError(`${pages.length} bytes are not whole pages of ${this.pageSize}`);
    }
    return pages.length / this.pageSize;
  }

  private inBatches(
    pages: Uint8Array,
    copyBack: boolean,
    work: (address: number, first: number, count: number) => void,
  ): void {
    const total = this.countPages(pages);
    const staged = pages.buffer === this.kernel.memory;
    this.kernel.load(this.plan.image);
    for (let first = 0; first < total; first += this.batchPages) {
      const count = Math.min(this.batchPages, total - first);
      const batch = pages.subarray(first * this.pageSize, (first + count) * this.pageSize);
      const view = staged ? batch : this.stage(count);
      if (!staged) view.set(batch);
      work(view.byteOffset, first, count);
      if (!staged && copyBack) batch.set(view);
    }
  }
}
