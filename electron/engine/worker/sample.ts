import { verdictKind } from '../../../core/ecc/verdict';
import { rawPageSize, strengthsOf } from '../../../core/layout/layout';
import { type BlockOverrides, type Geometry, type Layout } from '../../../core/layout/model';
import type { ColumnStats } from '../../../core/results/pages';
import type { CorrectedChip, PageRange } from '../../../core/volume';
import type { Tally } from '../../../core/results/scan';
import { emptyTally, tallyBlock } from '../../../core/results/tally';
import type { SharedLayout } from './shared-layout';
import type { Dump } from '../source';
import type { TaskContext } from './context';

const ESTIMATE_PAGES = 2048;
/** Sampling stops here, however slow the disk or wrong the layout. */
const ESTIMATE_MS = 40;
/** Every partition gets its turn in each round, so that running out of time favours none. */
const ROUNDS = 64;
const COLUMN_PAGES = 512;
const GOLDEN_SECTION = 0.618034;

interface SampleRequest {
  readonly dump: Dump;
  readonly parts: readonly { shared: SharedLayout; range: PageRange }[];
  readonly overrides?: BlockOverrides;
}

export function samplePartitions(
  { dump, parts, overrides }: SampleRequest,
  context: TaskContext,
): { tally: Tally; pages: number }[] {
  const source = context.open(dump.plan);
  const totalPages = parts.reduce((sum, { range }) => sum + range.pageCount, 0);
  const samplers = parts.map(
    ({ shared, range }) =>
      new Sampler(context.chip({ dump, shared, overrides }, source), shared.layout, range),
  );
  const deadline = performance.now() + ESTIMATE_MS;
  for (let round = 0; round < ROUNDS && (round === 0 || performance.now() < deadline); round++) {
    for (const sampler of samplers) {
      const share = sampler.range.pageCount / Math.max(1, totalPages);
      sampler.take(Math.ceil((share * ESTIMATE_PAGES) / ROUNDS));
    }
  }
  return samplers.map(({ tally, pages }) => ({ tally, pages }));
}

/** Decodes a partition's pages in an order that is spread evenly at any point, and never repeats one. */
class Sampler {
  readonly tally: Tally;
  pages = 0;
  private readonly strengths: number[];
  private readonly stride: number;

  constructor(
    private readonly chip: CorrectedChip,
    private readonly layout: Layout,
    readonly range: PageRange,
  ) {
    this.strengths = strengthsOf(layout);
    this.tally = emptyTally(Math.max(...this.strengths));
    this.stride = Math.ceil(range.pageCount * GOLDEN_SECTION);
    while (range.pageCount > 0 && gcd(this.stride, range.pageCount) > 1) this.stride++;
  }

  take(count: number): void {
    const { firstPage, pageCount } = this.range;
    for (const end = Math.min(this.pages + count, pageCount); this.pages < end; this.pages++) {
      const page = firstPage + ((this.pages * this.stride) % pageCount);
      const verdicts = this.chip.reader(this.layout).batch({ firstPage: page, pageCount: 1 }).verdicts;
      const fails = verdicts.some((value) => verdictKind(value) === 'uncorrectable');
      tallyBlock(this.tally, verdicts, this.strengths, fails && this.isInBadBlock(page));
    }
  }

  private isInBadBlock(page: number): boolean {
    const { chip, layout } = this;
    return chip.judge(layout).status(Math.floor(page / layout.geometry.pagesPerBlock)) === 'bad';
  }
}

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

export async function columnStats(
  { dump, geometry, range }: { dump: Dump; geometry: Geometry; range: PageRange },
  context: TaskContext,
): Promise<ColumnStats> {
  const { samplePages } = await import('../../../core/detect/evidence');
  const width = rawPageSize(geometry);
  const pages = samplePages(context.open(dump.plan), width, { count: COLUMN_PAGES, ...range });
  const entropy = new Float32Array(width);
  const ffShare = new Float32Array(width).fill(1);
  const information = Float64Array.from({ length: pages.length + 1 }, (_, count) =>
    count === 0 ? 0 : (count / pages.length) * Math.log2(pages.length / count),
  );
  const counts = new Uint16Array(256);
  for (let column = 0; column < width && pages.length > 0; column++) {
    counts.fill(0);
    for (const { bytes } of pages) counts[bytes[column]]++;
    let bits = 0;
    for (let value = 0; value < 256; value++) bits += information[counts[value]];
    entropy[column] = bits;
    ffShare[column] = counts[0xff] / pages.length;
  }
  return { entropy, ffShare, pages: pages.length };
}
