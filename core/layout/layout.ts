import { strength } from '../codes/codes';
import { defaultsOf } from '../description';
import { InputError } from '../errors';
import {
  LAYOUT,
  type Code,
  type Codeword,
  type Config,
  type Geometry,
  type Layout,
  type Partition,
  type Range,
  type Scrambler,
} from './model';
import { bitLength, byteRange, subtract } from './ranges';

export const DEFAULT_PAGES_PER_BLOCK = 64;
export const WHOLE_CHIP = 'whole_chip';

export function rawPageSize({ pageSize, oobSize }: Pick<Geometry, 'pageSize' | 'oobSize'>): number {
  return pageSize + oobSize;
}

export function rawBlockSize(geometry: Geometry): number {
  return rawPageSize(geometry) * geometry.pagesPerBlock;
}

const DEFAULTS = defaultsOf(LAYOUT) as Omit<Layout, 'name' | 'geometry' | 'user'>;

/** A layout with every default, and `fields` over them. */
export function makeLayout(geometry: Geometry, fields: Partial<Layout> = {}): Layout {
  return { name: `${WHOLE_CHIP}_layout`, geometry, user: [], ...DEFAULTS, ...fields };
}

export function wholeChipConfig(layout: Layout): Config {
  return {
    layouts: [layout],
    partitions: [{ name: WHOLE_CHIP, startBlock: 0, endBlock: -1, layout: layout.name }],
  };
}

export function layoutOf(config: Config, partition: Partition): Layout {
  const layout = config.layouts.find(({ name }) => name === partition.layout);
  if (!layout) {
    throw new InputError(
      `Partition "${partition.name}" names the layout "${partition.layout}", which is missing.`,
    );
  }
  return layout;
}

export function codeOf(layout: Layout, codeword: Codeword): Code | undefined {
  return codeword.code ?? layout.code;
}

/** The t behind each verdict of a page, or 0 where there is no code. */
export function strengthsOf(layout: Layout): number[] {
  const codes = layout.codewords.map((codeword) => codeOf(layout, codeword));
  return codes.length > 0 ? codes.map((code) => (code ? strength(code) : 0)) : [0];
}

/** After how many pages the key repeats. */
export function keyPeriod({ key }: Scrambler): number {
  return key.kind === 'lfsr' ? key.seeds.length : key.bytes.length / key.rowLength;
}

/** A page without codewords still gets one verdict: unchecked. */
export function verdictsPerPage(layout: Layout): number {
  return Math.max(1, layout.codewords.length);
}

/** The ranges that an export with spare appends to a page's user data. */
export function spareRanges(layout: Layout): readonly Range[] {
  if (layout.spare.length > 0) return layout.spare;
  return subtract([byteRange(0, rawPageSize(layout.geometry))], layout.user);
}

/** A layout as one run reads it. Whether its output has the spare bytes is the run's choice, and no part of a config. */
export interface OutputLayout extends Layout {
  readonly appendsSpare?: boolean;
}

export interface SpareOption {
  /** Each page's spare bytes follow its user data. */
  readonly withSpare?: boolean;
}

const twins = new WeakMap<Layout, OutputLayout>();

/** The layout with or without the spare in its output. It gives the same object each time, so caches may key on it. */
export function outputLayout(layout: OutputLayout, { withSpare = false }: SpareOption): OutputLayout {
  if (withSpare === (layout.appendsSpare ?? false)) return layout;
  const twin = twins.get(layout) ?? { ...layout, appendsSpare: withSpare };
  twins.set(layout, twin).set(twin, layout);
  return twin;
}

export const appendingSpare = (layout: Layout): OutputLayout => outputLayout(layout, { withSpare: true });
export const withoutSpare = (layout: Layout): OutputLayout => outputLayout(layout, {});

/** What a page exports, in order: ranges of the page, and counts of zero bytes. */
export function outputParts(layout: OutputLayout): readonly (Range | number)[] {
  const fields = layout.spareFields
    .filter(({ exported }) => exported)
    .flatMap(({ ranges, padding }) => [...ranges, ...(padding > 0 ? [padding] : [])]);
  return [...layout.user, ...fields, ...(layout.appendsSpare ? spareRanges(layout) : [])];
}

/** A half-painted layout can decode without a failure, and still leave most of the data behind. */
export function exportsPartOfPage({ user, geometry }: Layout): boolean {
  const bits = bitLength(user);
  return bits > 0 && bits < geometry.pageSize * 8;
}

export function outputPageSize(layout: OutputLayout): number {
  const bits = outputParts(layout).map((part) => (typeof part === 'number' ? part * 8 : bitLength([part])));
  return Math.ceil(bits.reduce((sum, length) => sum + length, 0) / 8);
}

export interface PageSpan {
  /** Counted from the start of the dump, in the layout's raw pages. */
  readonly firstPage: number;
  readonly pageCount: number;
  /** The partition reaches past the dump's last whole page. */
  readonly clamped: boolean;
}

/** The whole pages of a dump of `dumpSize` bytes that lie in a partition. */
export function partitionPages(partition: Partition, geometry: Geometry, dumpSize: number): PageSpan {
  const dumpPages = Math.floor(dumpSize / rawPageSize(geometry));
  const firstPage = partition.startBlock * geometry.pagesPerBlock;
  const endPage = partition.endBlock === -1 ? dumpPages : (partition.endBlock + 1) * geometry.pagesPerBlock;
  return {
    firstPage,
    pageCount: Math.max(0, Math.min(endPage, dumpPages) - firstPage),
    clamped: endPage > dumpPages || firstPage >= dumpPages,
  };
}
