/** Finds which blocks of a chip each layout explains, in a bounded number of reads. */
import { popCount } from '../binary/bits';
import { rawPageSize } from '../layout/layout';
import type { Layout } from '../layout/model';
import { byteRange } from '../layout/ranges';
import { readBytes, type ByteSource } from '../source';
import { measureEvidence, type SamplePage } from './evidence';
import { hasContent } from './sample/windows';
import type { Stretch } from './solution';

/** From the first written page that a layout explains to the last. */
export interface Region extends Stretch {
  /** The layout's index, or `FOREIGN`. */
  readonly owner: number;
}

export const FOREIGN = -1;

/** Whether no layout explains a region. A lone block amid others is more likely ruined than written in another way. */
export function mayHaveOwnLayout(region: Region, all: readonly Region[], pagesPerBlock: number): boolean {
  return (
    region.owner === FOREIGN &&
    (region === all[0] || region === all.at(-1) || region.pageCount > pagesPerBlock)
  );
}

/** Boot areas lie at the start, so that is read closely. These count units. */
const LEADING = 96;
const TRAILING = 8;
const SPREAD = 96;
const PAGES_PER_UNIT = 5;
const SMALLEST_BLOCK = 16;

class Mapper {
  private readonly size: number;
  private readonly claiming: readonly Layout[];
  private readonly pageCount: number;
  readonly unitCount: number;
  readonly owners = new Map<number, number | undefined>();

  constructor(
    private readonly source: ByteSource,
    private readonly layouts: readonly Layout[],
    readonly unit: number,
  ) {
    this.size = rawPageSize(layouts[0].geometry);
    // Claiming the whole page spares the search for unexplained columns.
    this.claiming = layouts.map((layout) => ({ ...layout, user: [byteRange(0, this.size)] }));
    this.pageCount = Math.floor(source.size / this.size);
    this.unitCount = Math.ceil(this.pageCount / unit);
  }

  /** Nothing for a unit that is blank or marked bad. */
  ownerOf(unit: number): number | undefined {
    if (!this.owners.has(unit)) this.owners.set(unit, this.judge(unit));
    return this.owners.get(unit);
  }

  private judge(unit: number): number | undefined {
    const pages = this.writtenPages(unit);
    if (pages.length === 0) return undefined;
    const trials = [];
    for (const [owner, layout] of this.claiming.entries()) {
      const { score, written, uniform, pageShares } = measureEvidence(layout, pages);
      if (score > 0.9) return owner;
      trials.push({ owner, score, written, uniform, fails: pageShares.some((share) => share < 1) });
    }
    const best = trials.reduce((a, b) => (b.score > a.score ? b : a));
    if (best.score > 0.3) return best.owner;
    // Blank data proves no layout, but tells one that it passes from one that it fails.
    const passing = trials.find(({ uniform, fails }) => uniform > 0 && !fails);
    if (passing && trials.some(({ fails }) => fails)) return passing.owner;
    // A boot ROM's table is one page at the start of a block. One that lies amid others is more likely ruined.
    const isLone =
      best.score === 0 && pages.length === 1 && pages[0].index % this.layouts[0].geometry.pagesPerBlock === 0;
    // A weak code's corrections speak neither for it nor against it.
    const telling =
      (pages.length > 1 || isLone) &&
      trials.every(({ written, fails }) => fails && written >= (isLone ? 1 : 3));
    return telling && !this.isMarkedBad(unit) ? FOREIGN : undefined;
  }

  private read(index: number): Uint8Array {
    return readBytes(this.source, index * this.size, this.size);
  }

  private writtenPages(unit: number): SamplePage[] {
    const pages: SamplePage[] = [];
    const end = Math.min(this.pageCount, (unit + 1) * this.unit);
    for (
      let index = unit * this.unit, blanks = 0;
      index < end && pages.length < PAGES_PER_UNIT && blanks < 8;
      index++
    ) {
      const bytes = this.read(index);
      if (hasContent(bytes)) pages.push({ index, bytes });
      else blanks++;
    }
    return pages;
  }

  /** Another layout may keep data in the marker's place, so only a marker of zeros counts. */
  private isMarkedBad(unit: number): boolean {
    const { marker, geometry } = this.layouts[0];
    const first = unit * this.unit;
    if (!marker) return false;
    const bytes = [0, 1, 2].map(
      (page) =>
        this.read(Math.min(this.pageCount - 1, first - (first % geometry.pagesPerBlock) + page))[
          marker.offset
        ],
    );
    return popCount(bytes[0]) <= 1 && bytes.every((byte) => byte === 0 || byte === 0xff || byte === bytes[0]);
  }

  /** Closes in on the border between two units with different owners. */
  bisect(low: number, high: number): void {
    if (high - low < 2 || this.owners.size > 8 * (LEADING + SPREAD)) return;
    const middle = (low + high) >> 1;
    const owner = this.ownerOf(middle);
    if (owner !== this.ownerOf(low)) this.bisect(low, middle);
    if (owner !== this.ownerOf(high)) this.bisect(middle, high);
  }
}

/** The regions in order. `known` are written pages, whose blocks are looked at in any case. */
export function mapRegions(
  source: ByteSource,
  layouts: readonly Layout[],
  blocksAssumed: boolean,
  known: readonly number[],
): Region[] {
  const { geometry } = layouts[0];
  const isSmall = source.size < rawPageSize(geometry) * SMALLEST_BLOCK * (LEADING + SPREAD);
  const mapper = new Mapper(
    source,
    layouts,
    blocksAssumed && isSmall ? SMALLEST_BLOCK : geometry.pagesPerBlock,
  );
  const { unit, unitCount, owners } = mapper;
  const range = (count: number, at: (i: number) => number) =>
    Array.from({ length: Math.min(count, unitCount) }, (_, i) => at(i));
  const probes = [
    ...range(LEADING, (i) => i),
    ...range(TRAILING, (i) => unitCount - 1 - i),
    ...range(SPREAD, (i) => Math.floor((i * unitCount) / Math.min(SPREAD, unitCount))),
    ...known.slice(0, SPREAD).map((page) => Math.floor(page / unit)),
  ];
  for (const probe of probes) mapper.ownerOf(probe);

  const inOrder = () => [...owners].sort(([a], [b]) => a - b);
  if (new Set([...owners.values()].filter((owner) => owner !== undefined)).size > 1) {
    inOrder().forEach(
      ([high, owner], i, all) => i > 0 && all[i - 1][1] !== owner && mapper.bisect(all[i - 1][0], high),
    );
  }
  const regions: Region[] = [];
  for (const [at, owner] of inOrder()) {
    if (owner === undefined) continue;
    const last = regions.at(-1);
    const firstPage = last?.owner === owner ? (regions.pop() ?? last).firstPage : at * unit;
    regions.push({
      owner,
      firstPage,
      pageCount: Math.min((at + 1) * unit, Math.floor(source.size / rawPageSize(geometry))) - firstPage,
    });
  }
  return regions;
}
