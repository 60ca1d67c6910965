/** The runs that could be one codeword's parity or its protected spare bytes, where the two lie apart. */
import type { Range } from '../../../layout/model';
import { intersect, subtract, union } from '../../../layout/ranges';
import { memoize } from '../../../memoize';
import {
  bytesFrom,
  endOf,
  isOpen,
  oobOf,
  overheadOf,
  pageBits,
  upTo,
  type Site,
  LONGEST_SPARE,
  USUAL_SPARE,
} from '../../sample/site';
import { generatorDegrees } from '../../bch/root';
import { oobStretches } from './windows';

/** The first bits of some bytes that vary, in order. Constant bytes leave no trace, so they are not counted. */
type Columns = readonly number[];

/** Bounds that hold where little else varies in the OOB, or none. */
export type Fit = 'tight' | 'loose';

/** Varying bytes that are no codeword's, such as a file system's tags, or that only one codeword has. */
const STRAY_BYTES = { tight: 18, loose: 64 };

/** In bits, packed or rounded up to bytes, in rising order. */
const parityLengths = memoize(
  8,
  (m: number) => m,
  (m) => {
    const lengths = generatorDegrees(m).flatMap((bits) => [bits, (bits + 7) & ~7]);
    return [...new Set(lengths)].sort((a, b) => a - b);
  },
);

export class Surroundings {
  /** Where a run may lie. Parity may have too few bits in its first or last byte for that to count as varying. */
  private readonly room: readonly Range[];
  /** The varying bytes that each codeword has besides its data: at most, and at least. */
  private readonly most: number;
  private readonly least: number;
  private readonly count: number;
  /** What follows the data, and what follows each place in the OOB where this codeword's turn may come. */
  private readonly openings: readonly Columns[];
  private readonly edges: readonly Columns[];
  private readonly oob: Columns;

  constructor(
    private readonly site: Site,
    step: number,
    data: readonly Range[],
    private readonly m: number,
  ) {
    const widened = union(site.free.map(({ start, end }) => ({ start: start - 8, end: end + 8 })));
    const page = [{ start: 0, end: pageBits(site) }];
    this.room = subtract(intersect(widened, page), [...site.claimed, ...data]);
    const { varying, leastVarying, stored } = overheadOf(site, step);
    [this.most, this.least] = [varying, leastVarying];
    this.count = site.survey.geometry.pageSize / step;

    const stretches = oobStretches(site).filter(({ start }) => start >= endOf(data));
    const from = (bit: number) => this.columnsIn(bytesFrom(bit, stored + 2 * LONGEST_SPARE));
    const starts = (first: number, last: number) =>
      stretches.filter((_, i) => i < first || i >= stretches.length - last).map(({ start }) => start);
    const opening = new Set([endOf(data), ...(site.claimed.length > 0 ? starts(6, 6) : starts(1, 0))]);
    const distinct = (lists: Columns[]) => [
      ...new Map(lists.filter((list) => list.length > 0).map((list) => [list[0], list])).values(),
    ];
    this.openings = distinct([...opening].map(from));
    this.edges = distinct(starts(4, 2).map(from)).filter(
      ([bit]) => !this.openings.some(([own]) => own === bit),
    );
    this.oob = this.columnsIn(oobOf(site));
  }

  /** Spare bytes that come first at an opening or an edge. */
  firstSpares(): Range[] {
    return [...this.openings, ...this.edges].flatMap((columns) => this.spares(columns, 0, 1, LONGEST_SPARE));
  }

  /** Spare bytes that follow a parity at an opening. */
  sparesAfterParity(fit: Fit): Range[] {
    return this.openings.flatMap((columns) =>
      upTo(this.most).flatMap((i) => {
        const [least, most] = this.restAfter(i, fit);
        return this.spares(columns, i, least, Math.min(most, fit === 'tight' ? USUAL_SPARE : LONGEST_SPARE));
      }),
    );
  }

  /** Parities that come first at an opening or an edge. */
  firstParities(fit: Fit): Range[] {
    const [least] = this.restAfter(USUAL_SPARE, fit);
    // A scrambler makes the marker and any padding vary too.
    const starts = [...this.openings, ...this.edges].flatMap((columns) =>
      columns.slice(0, fit === 'tight' ? 1 : 4),
    );
    return starts.flatMap((bit) => this.parities(bit, least, this.most));
  }

  /** Parities that follow spare bytes at an opening. */
  paritiesAfterSpare(fit: Fit): Range[] {
    return this.openings.flatMap((columns) =>
      columns
        .slice(1, LONGEST_SPARE + 3)
        .flatMap((bit, i) => this.parities(bit, ...this.restAfter(i + 1, fit))),
    );
  }

  parityAfterData(): Range[] {
    return this.openings.slice(0, 1).flatMap(([bit]) => this.parities(bit, 0, this.most));
  }

  /** Spare bytes that are gathered at the page's end. */
  gatheredSpares(fit: Fit): Range[] {
    const reach = fit === 'tight' ? this.count * USUAL_SPARE + STRAY_BYTES.tight : Infinity;
    const first = Math.max(0, this.oob.length - reach);
    return this.oob.slice(first).flatMap((_, i) => {
      const [least, most] = fit === 'tight' ? this.shareFrom(first + i) : [1, LONGEST_SPARE];
      return this.spares(this.oob, first + i, least, Math.min(most, LONGEST_SPARE));
    });
  }

  /** Parities that are gathered behind all spare bytes, or behind the data that those and gaps have pushed on. */
  gatheredParities(fit: Fit): Range[] {
    return this.oob.slice(0, this.count * (USUAL_SPARE + 2) + STRAY_BYTES[fit]).flatMap((bit, i) => {
      const [least, most] = fit === 'tight' ? this.shareFrom(i) : this.restAfter(USUAL_SPARE, fit);
      return this.parities(bit, least, Math.min(most, this.most));
    });
  }

  /** Bounds on the bytes that a codeword has left for one run, if the other has so many. */
  private restAfter(bytes: number, fit: Fit): [number, number] {
    return fit === 'tight'
      ? [this.least - bytes - STRAY_BYTES.tight / this.count, this.most - bytes]
      : [0, this.most];
  }

  /** Bounds on a run's length, if one like it for each codeword fills the OOB from a column on. */
  private shareFrom(column: number): [number, number] {
    const rest = this.oob.length - column;
    return [(rest - STRAY_BYTES.tight) / this.count, (rest + 2) / this.count + 0.9];
  }

  /** After packed parity they are out of step with the page's bytes, so they follow the window's start. */
  private columnsIn(window: Range): number[] {
    const columns: number[] = [];
    for (const { start, end } of intersect(this.site.free, intersect(this.room, [window]))) {
      const first = Math.max(start - ((start - window.start) & 7), (columns.at(-1) ?? -8) + 8);
      for (let bit = first; bit < end; bit += 8) columns.push(bit);
    }
    return columns;
  }

  /** Runs from a column on, of so many columns. */
  private spares(columns: Columns, index: number, least: number, most: number): Range[] {
    const start = columns[index];
    const longest = Math.min(most, this.most + USUAL_SPARE);
    return columns
      .slice(index + Math.max(1, Math.ceil(least)) - 1, index + Math.max(0, Math.floor(longest)))
      .map((last) => ({ start, end: last + 8 }))
      .filter((run) => run.end - start <= 8 * LONGEST_SPARE && this.isOpen(run));
  }

  /** Between `least` and `most` bytes long. */
  private parities(start: number, least: number, most: number): Range[] {
    const limit = this.room.find((range) => range.start <= start && start < range.end)?.end ?? start;
    return parityLengths(this.m)
      .filter((bits) => bits >= 8 * least && bits <= 8 * most && start + bits <= limit)
      .map((bits) => ({ start, end: start + bits }));
  }

  private isOpen(run: Range): boolean {
    return run.end <= pageBits(this.site) && isOpen(this.site, [run]);
  }
}
