/**
 * Guesses at one codeword. A guess names the start of the message exactly, and only a window for the rest:
 * the scan finds where in the window the parity lies, together with any spare bytes just before it.
 */
import { rawPageSize } from '../../layout/layout';
import type { Range } from '../../layout/model';
import { bitLength, intersect, joinAdjacent, sliceStream, subtract } from '../../layout/ranges';
import { distinctPages, type Survey } from './survey';

export interface Probe {
  readonly head: readonly Range[];
  readonly window: Range;
  /** Whether to look for parity that ends inside a byte with other content right after it. */
  readonly bitwise: boolean;
}

/** A place where a codeword may start. */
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
  /** Messages that the user has painted. */
  readonly painted: readonly (readonly Range[])[];
}

/** From the layouts of most controllers to the rare and the many. */
export const TIERS = ['plain', 'spare apart', 'odd edges', 'anywhere'] as const;
export type Tier = (typeof TIERS)[number] | 'painted';

const STEPS = [512, 1024, 2048];
const SMALL_STEPS = [256, 128];
/** Room for 64 spare bytes and the longest parity. */
export const LONGEST_TAIL = 8 * 290;
const SPARE_LENGTHS = [...Array.from({ length: 16 }, (_, i) => i + 1), 20, 24, 28, 32];
const SHIFTS = Array.from({ length: 32 }, (_, i) => i + 1);

export function siteAt(
  survey: Survey,
  claimed: readonly Range[],
  from: number,
  painted: Site['painted'] = [],
): Site | undefined {
  const free = subtract(survey.varying, claimed);
  const first = free.find(({ end }) => end > from);
  if (!first) return undefined;
  const start = Math.max(from, first.start);
  const origin = Math.max(from, ...claimed.map(({ end }) => (end <= start ? end : 0)));
  return { survey, claimed, free, start, origin, painted };
}

/** The pages that differ from each other in the codeword at a site. */
export function pagesAt(site: Site): Uint8Array[] {
  const { survey, start } = site;
  const [short, long] = [112, 480].map((bytes) =>
    distinctPages(survey, { start, end: Math.min(pageBits(site), start + 8 * bytes) }),
  );
  return short.length >= 0.6 * long.length ? short : long;
}

export function probesAt(site: Site, tier: Tier): Probe[] {
  const unique = new Map<string, Probe>();
  for (const probe of PROBES[tier](site)) {
    const { head, window } = probe;
    if (head.length === 0 || bitLength(intersect([window], site.free)) < 16) continue;
    const key = JSON.stringify([head, window]);
    if (!unique.has(key)) unique.set(key, probe);
  }
  return [...unique.values()];
}

const PROBES: Record<Tier, (site: Site) => Iterable<Probe>> = {
  *painted(site) {
    for (const head of site.painted) {
      const isHere = head[0].start <= site.start && site.start < head[0].end;
      if (isHere) yield* [inline(site, head, true), inOob(site, head, true)];
    }
  },

  *plain(site) {
    for (const data of sectors(site, STEPS)) yield* [inline(site, data, true), inOob(site, data, true)];
    for (const data of sectors(site, SMALL_STEPS)) yield* [inline(site, data, true), inOob(site, data)];
    for (const data of upToConstants(site)) yield* [inline(site, data), inOob(site, data)];
  },

  *'spare apart'(site) {
    for (const data of sectors(site, STEPS)) {
      for (const spare of sparesAtEdges(site)) yield inOob(site, [...data, spare]);
    }
  },

  *'odd edges'(site) {
    for (const step of STEPS) {
      for (const shift of SHIFTS) {
        const longer = takeAll(site, site.start, step + shift);
        const later = takeAll(site, site.start + 8 * shift, step);
        for (const data of [...longer, ...later]) yield* [inline(site, data), inOob(site, data)];
      }
    }
    for (let length = 8; length < 2304; length += 240) {
      for (const data of takeAll(site, site.start, length)) yield inline(site, data, true);
    }
    for (const data of upToConstants(site)) yield inline(site, data, true);
    for (const data of sectors(site, STEPS)) {
      for (const spare of sparesAtEdges(site)) yield inOob(site, [spare, ...data]);
    }
  },

  *anywhere(site) {
    for (const data of [...sectors(site, STEPS), ...upToMainEnd(site)]) {
      for (const spare of sparesAtEdges(site)) {
        yield* [inOob(site, [...data, spare], true), inOob(site, [spare, ...data], true)];
        yield* [inline(site, [...data, spare], false, data), inline(site, [spare, ...data])];
      }
      for (const spare of sparesAnywhere(site)) yield inOob(site, [...data, spare]);
    }
    for (const step of STEPS) {
      for (const shift of SHIFTS) {
        const later = site.start + 8 * shift;
        for (const data of takeAll(site, later, step)) yield inline(site, data, true);
        for (const data of takeAll(site, site.start, step + shift)) yield inOob(site, data, true);
        for (const data of upToConstants({ ...site, start: later })) yield inline(site, data);
      }
    }
  },
};

function pageBits({ survey }: Site): number {
  return 8 * rawPageSize(survey.geometry);
}

function inline(site: Site, head: readonly Range[], bitwise = false, data = head): Probe {
  const start = data.at(-1)?.end ?? 0;
  return { head, window: { start, end: Math.min(pageBits(site), start + LONGEST_TAIL) }, bitwise };
}

function inOob(site: Site, head: readonly Range[], bitwise = false): Probe {
  const window = { start: 8 * site.survey.geometry.pageSize, end: pageBits(site) };
  return { head: joinAdjacent(head), window, bitwise };
}

/** Messages of the usual step sizes that hold the site's first varying byte. */
export function sectors(site: Site, steps: readonly number[]): Range[][] {
  const { start, origin, survey } = site;
  return steps
    .filter((step) => step <= survey.geometry.pageSize)
    .flatMap((step) => {
      const aligned = start - ((start - origin) % (8 * step));
      return [...new Set([aligned, start])].flatMap((from) => takeAll(site, from, step));
    });
}

/** Messages that end where the page turns constant: at a gap, or at spare bytes that are never written. */
function upToConstants(site: Site): Range[][] {
  const { start, free } = site;
  const ends = free.map(({ end }) => end).filter((end) => end > start + 8 * 24 && end < start + 8 * 2200);
  return ends.slice(0, 8).flatMap((end) => withAndWithoutGaps(site, { start, end }));
}

function upToMainEnd(site: Site): Range[][] {
  const end = 8 * site.survey.geometry.pageSize;
  return end > site.start && end - site.start < 8 * 2048 ? [[{ start: site.start, end }]] : [];
}

/** `bytes` bytes from a bit on, in each way that gaps may interrupt them. */
export function takeAll(site: Site, start: number, bytes: number): Range[][] {
  const reach = { start, end: Math.min(pageBits(site), start + 8 * (bytes + 16)) };
  return withAndWithoutGaps(site, reach)
    .map((ranges) => sliceStream(ranges, 0, 8 * bytes))
    .filter((ranges) => bitLength(ranges) === 8 * bytes && intersect(ranges, site.claimed).length === 0);
}

/** Constant columns inside a message may be gaps or data, but a message rarely has several real gaps. */
function withAndWithoutGaps({ survey }: Site, span: Range): Range[][] {
  const gaps = survey.gaps.filter(({ start, end }) => start > span.start && end < span.end);
  const singles = gaps.length > 1 && gaps.length <= 4 ? gaps.map((gap) => [gap]) : [];
  const choices = [[], ...(gaps.length > 0 ? [gaps] : []), ...singles];
  return choices.map((holes) => subtract([span], holes));
}

function freeInOob(site: Site): Range[] {
  return intersect(site.free, [inOob(site, []).window]);
}

/**
 * Spare bytes at either end of a varying stretch of the OOB: the first codeword's open it, and the last one's
 * close it. They may begin with constant bytes, such as the marker.
 */
function* sparesAtEdges(site: Site): Iterable<Range> {
  const { pageSize } = site.survey.geometry;
  const stretches = freeInOob(site);
  const isLast = site.start >= 8 * (pageSize - 512) && site.claimed.length === 0 && pageSize > 512;
  for (const { start, end } of isLast ? stretches.slice(-2) : stretches.slice(0, 2)) {
    for (const length of SPARE_LENGTHS.filter((bytes) => 8 * bytes <= end - start)) {
      const spare = isLast ? { start: end - 8 * length, end } : { start, end: start + 8 * length };
      yield spare;
      const constantLeads = spare.start === start && (length <= 8 || spare.end === end) ? [1, 2, 3, 4] : [];
      for (const lead of constantLeads) {
        if (start - 8 * lead >= 8 * pageSize) yield { start: start - 8 * lead, end: spare.end };
      }
    }
  }
}

function* sparesAnywhere(site: Site): Iterable<Range> {
  const { oobSize } = site.survey.geometry;
  const lengths = oobSize > 256 ? [2, 4, 8] : [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16];
  for (const { start, end } of freeInOob(site)) {
    for (let at = 8 * Math.ceil(start / 8); at < end; at += 8) {
      for (const length of lengths) if (at + 8 * length <= end) yield { start: at, end: at + 8 * length };
    }
  }
}
