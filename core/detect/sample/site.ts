/** Places in a page where a codeword may start, and the messages that could start there. */
import { rawPageSize } from '../../layout/layout';
import type { Range } from '../../layout/model';
import { bitLength, sliceStream, subtract } from '../../layout/ranges';
import { distinctPages, type Survey } from './survey';

export interface Site {
  readonly survey: Survey;
  /** The bits of the codewords found so far. */
  readonly claimed: readonly Range[];
  /** The varying bits that are left. */
  readonly free: readonly Range[];
  /** The first free bit. */
  readonly start: number;
  /** Where the codeword before it ends. Constant bytes after that may be this one's. */
  readonly origin: number;
  /** The sector size, once a codeword has shown it. */
  readonly step?: number;
  /** The bytes of the page's data that the messages so far leave over. */
  readonly dataLeft?: number;
  /** Messages that the user has painted. */
  readonly painted: readonly (readonly Range[])[];
}

/** In bytes, of one codeword. */
export const USUAL_SPARE = 16;
export const LONGEST_SPARE = 32;
/** Room for 64 spare bytes and the longest parity. */
const MOST_OVERHEAD = 290;

export function upTo(last: number): number[] {
  return Array.from({ length: Math.max(0, last) }, (_, i) => i + 1);
}

export function siteAt(
  survey: Survey,
  claimed: readonly Range[],
  from: number,
  painted: Site['painted'],
): Site | undefined {
  // What a codeword leaves of its first or last byte may be mere padding.
  const isPadding = ({ start, end }: Range) => {
    const mask = (0xff >> (start & 7)) & ~(0xff >> (end - (start & ~7)));
    const differing = survey.pages.filter((page) => (page[start >> 3] ^ survey.usual[start >> 3]) & mask);
    return differing.length <= 0.15 * survey.pages.length;
  };
  const remnants = claimed.flatMap(({ start, end }) => [
    { start: start & ~7, end: start },
    { start: end, end: (end + 7) & ~7 },
  ]);
  const taken = [...claimed, ...subtract(remnants, claimed).filter(isPadding)];
  const free = subtract(survey.varying, taken);
  const first = free.find(({ end }) => end > from);
  if (!first) return undefined;
  const start = Math.max(from, first.start);
  const origin = Math.max(from, ...taken.map(({ end }) => (end <= start ? end : 0)));
  return { survey, claimed, free, start, origin, painted };
}

/** The sector size that a message of so many bits holds. */
export function stepOf(messageBits: number): number {
  return 2 ** Math.floor(Math.log2(messageBits / 8) + 0.2);
}

export function pageBits({ survey }: Site): number {
  return 8 * rawPageSize(survey.geometry);
}

export function oobOf(site: Site): Range {
  return { start: 8 * site.survey.geometry.pageSize, end: pageBits(site) };
}

export function bytesFrom(start: number, bytes: number): Range {
  return { start, end: start + 8 * bytes };
}

/** The pages that differ from each other in the codeword at a site. */
export function pagesAt(site: Site): Uint8Array[] {
  const [short, long] = [120, 480].map((bytes) =>
    distinctPages(site.survey.pages, {
      start: site.start,
      end: Math.min(pageBits(site), site.start + 8 * bytes),
    }),
  );
  return short.length >= 0.7 * long.length ? short : long;
}

/** The bytes that a codeword has besides its data: at most so many in all, and bounds on those that vary. */
interface Overhead {
  readonly stored: number;
  readonly varying: number;
  readonly leastVarying: number;
}

export function overheadOf(site: Site, step: number): Overhead {
  const { geometry, varying } = site.survey;
  const share = (bytes: number) => Math.min(MOST_OVERHEAD, Math.ceil((bytes * step) / geometry.pageSize) + 2);
  const oob = oobOf(site);
  const inOob = varying.reduce(
    (bits, { start, end }) => bits + Math.max(0, end - Math.max(start, oob.start)),
    0,
  );
  return {
    stored: share(geometry.oobSize),
    varying: share(inOob / 8),
    leastVarying: share(bitLength(varying) / 8 - geometry.pageSize) - 3,
  };
}

export function stepsOf({ survey, step: known }: Site, steps: readonly number[]): number[] {
  return steps.filter((step) => step <= survey.geometry.pageSize && step === (known ?? step));
}

/** Messages of one step that hold the site's first varying byte. */
export function sectors(site: Site, step: number): Range[][] {
  const { start, origin } = site;
  const aligned = start - ((start - origin) % (8 * step));
  // After a sector in its place, constant bytes are more likely data than padding.
  const starts = origin % (8 * step) === 0 ? [aligned, start] : [start, aligned];
  return [...new Set(starts)].flatMap((from) => take(site, from, step));
}

/** Messages that end where the page turns constant: at a gap, or at spare bytes that are never written. */
export function upToConstants(site: Site): Range[][] {
  const { start, free } = site;
  const ends = free.map(({ end }) => end).filter((end) => end > start && end < start + 8 * 2400);
  return ends
    .slice(0, 4)
    .flatMap((end) => withAndWithoutGaps(site, { start, end }))
    .filter((head) => isOpen(site, head));
}

/** `bytes` bytes from a bit on, in each way that gaps may interrupt them. */
export function take(site: Site, start: number, bytes: number): Range[][] {
  const reach = { start, end: Math.min(pageBits(site), start + 8 * (bytes + 24)) };
  const ways = withAndWithoutGaps(site, reach, start + 8 * bytes).map((way) =>
    sliceStream(way, 0, 8 * bytes),
  );
  return ways.filter((way) => start >= 0 && bitLength(way) === 8 * bytes && isOpen(site, way));
}

export function isOpen({ claimed }: Site, ranges: readonly Range[]): boolean {
  return ranges.every((range) => claimed.every(({ start, end }) => end <= range.start || start >= range.end));
}

/** Constant columns inside a message may be gaps or data, but a message rarely has several real gaps. */
function withAndWithoutGaps({ survey, claimed }: Site, span: Range, before = span.end): Range[][] {
  const gaps = survey.gaps.filter(({ start, end }) => start > span.start && start < before && end < span.end);
  const singles = gaps.length > 1 && gaps.length <= 3 ? gaps.map((gap) => [gap]) : [];
  const choices = [[], ...(gaps.length > 0 && gaps.length <= 3 ? [gaps] : []), ...singles];
  // The marker's place may be left out even though it does not read FF.
  const marker = 8 * survey.geometry.pageSize;
  if (claimed.length > 0 && span.start < marker && marker < before)
    choices.push([bytesFrom(marker, 1)], [bytesFrom(marker, 2)]);
  return choices.map((holes) => subtract([span], holes));
}

export function endOf(ranges: readonly Range[]): number {
  return ranges[ranges.length - 1].end;
}
