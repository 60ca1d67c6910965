/**
 * Guesses at the shape of one codeword. A guess names up to two of its parts exactly, and only a window for the
 * last run: the scan finds where in the window that lies, and in which order the code takes them all.
 */
import type { Range } from '../../../layout/model';
import { bitLength, joinAdjacent } from '../../../layout/ranges';
import type { Draft } from '../draft';
import {
  bytesFrom,
  endOf,
  isOpen,
  oobOf,
  overheadOf,
  pageBits,
  sectors,
  stepsOf,
  take,
  upTo,
  upToConstants,
  type Site,
} from '../site';
import {
  after,
  amongVarying,
  inOob,
  onwards,
  oobStretches,
  SLACK,
  within,
  type Grain,
  type Window,
} from './windows';
import { wordOf, type Word } from './word';

export interface Probe extends Window {
  readonly parts: readonly Word[];
}

/** From the layouts of most controllers to the rare and the many. */
export const TIERS = [
  'plain',
  'packed',
  'spare apart',
  'parity apart',
  'odd lengths',
  'packed and apart',
  'anywhere',
] as const;
export type Tier = (typeof TIERS)[number] | 'painted';

const STEPS = [512, 1024, 2048];
const SMALL_STEPS = [256, 128];
const USUAL_SPARE = 16;
const LONGEST_SPARE = 32;

export function probesAt(site: Site, tier: Tier): Probe[] {
  const unique = new Map<string, Probe>();
  for (const probe of PROBES[tier](site)) unique.set(JSON.stringify(probe), probe);
  return [...unique.values()];
}

/** A codeword like its neighbours, but for one more run or a parity of its own. */
export function probesAround(site: Site, { message, parity }: Draft): Probe[] {
  const anywhere: Window = { window: { start: 0, end: pageBits(site) }, grain: 'bytes', longest: 8 * 300 };
  return [[wordOf(message), wordOf(parity)], [wordOf(message)]].map((parts) => ({ ...anywhere, parts }));
}

function probes(windows: readonly Window[], ...parts: (readonly Range[])[]): Probe[] {
  return windows.map((window) => ({ ...window, parts: parts.map((part) => wordOf(joinAdjacent(part))) }));
}

const PROBES: Record<Tier, (site: Site) => Iterable<Probe>> = {
  *painted(site) {
    const step = site.survey.geometry.pageSize;
    for (const message of site.painted.filter((ranges) => isOpen(site, ranges)).slice(0, 4)) {
      yield* probes([after(site, message, step, 'bit ends'), inOob(site, step, 'bits')], message);
    }
  },

  *plain(site) {
    for (const step of stepsOf(site, STEPS)) {
      for (const data of sectors(site, step)) {
        yield* probes([after(site, data, step, 'bytes'), inOob(site, step, 'bytes')], data);
      }
      for (const data of laterSectors(site, step).slice(0, 1))
        yield* probes([inOob(site, step, 'bytes')], data);
    }
  },

  *packed(site) {
    for (const step of stepsOf(site, STEPS)) {
      const reach = overheadOf(site, step).varying + SLACK;
      const atEdges = oobStretches(site)
        .slice(0, 2)
        .map(({ start }) => within(bytesFrom(start, reach), 'bit ends'));
      for (const data of sectors(site, step))
        yield* probes([after(site, data, step, 'bit ends'), ...atEdges], data);
    }
  },

  'spare apart': (site) => withSpareAtEdge(site, 'bytes', USUAL_SPARE),

  *'parity apart'(site) {
    yield* withSpareAfterParity(site);
    yield* withSpareBesideData(site, 'bytes');
  },

  *'odd lengths'(site) {
    yield* probes([onwards(site, site.start, 'bytes', 2400, 2), onwards(site, site.start, 'bit ends', 64)]);
    for (const head of upToConstants(site)) {
      yield* probes([onwards(site, endOf(head), 'bytes', LONGEST_SPARE), inOob(site, 1024, 'bytes')], head);
    }
    for (const step of stepsOf(site, SMALL_STEPS)) {
      for (const data of sectors(site, step)) yield* probes([inOob(site, step, 'bytes')], data);
    }
    yield* withLaterData(site);
  },

  *'packed and apart'(site) {
    yield* withSpareAtEdge(site, 'bit ends', USUAL_SPARE);
    yield* withSpareBesideData(site, 'bit ends');
    yield* withSpareAfterPackedParity(site);
  },

  *anywhere(site) {
    yield* withSpareAtEdge(site, 'bytes', LONGEST_SPARE);
    for (const head of upToConstants(site)) {
      yield* probes(
        [onwards(site, endOf(head), 'bit ends', LONGEST_SPARE), inOob(site, 1024, 'bit ends')],
        head,
      );
    }
    const starts = oobStretches(site).flatMap(({ start, end }) =>
      upTo((end - start) >> 3).map((i) => (start & ~7) + 8 * (i - 1)),
    );
    for (const step of stepsOf(site, STEPS)) {
      const later = laterSectors(site, step);
      for (const data of [...sectors(site, step), ...later]) yield* probes([inOob(site, step, 'bits')], data);
      for (const data of later.length > 0 ? later.slice(0, 1) : sectors(site, step)) {
        for (const spare of starts
          .slice(0, 40)
          .flatMap((start) => runsFrom(site, start, spareLengths(site, step, USUAL_SPARE)))) {
          yield* probes([inOob(site, step, 'bytes')], data, [spare]);
        }
      }
    }
  },
};

function spareLengths(site: Site, step: number, most: number): number[] {
  return upTo(Math.min(most, overheadOf(site, step).varying - 3));
}

function runsFrom(site: Site, start: number, lengths: readonly number[]): Range[] {
  return lengths
    .map((bytes) => bytesFrom(start, bytes))
    .filter((run) => run.end <= pageBits(site) && isOpen(site, [run]));
}

/**
 * Spare bytes that open a varying stretch of the OOB are the first codeword's, and those that close one the
 * last's. The parity lies right beside them, or beyond the spare bytes of all codewords.
 */
function* withSpareAtEdge(site: Site, grain: Grain, longest: number): Iterable<Probe> {
  const stretches = oobStretches(site);
  for (const step of stepsOf(site, STEPS)) {
    const count = site.survey.geometry.pageSize / step;
    const slot = overheadOf(site, step).varying;
    const lengths = spareLengths(site, step, longest);
    const reaches = (bytes: number): [number, number][] => {
      const beyond = (count - 1) * bytes;
      if (site.claimed.length > 0) return [[-pageBits(site), pageBits(site)]];
      return beyond < slot + SLACK
        ? [[0, beyond + slot + SLACK]]
        : [
            [0, slot],
            [beyond - 4, beyond + slot + SLACK],
          ];
    };
    for (const data of sectors(site, step)) {
      for (const { start } of stretches.slice(0, site.claimed.length > 0 ? 6 : 2)) {
        for (const spare of start < endOf(data) ? [] : runsFrom(site, start, lengths)) {
          const windows = reaches(bitLength([spare]) / 8).flatMap(([from, to]) =>
            amongVarying(site, spare.end, from, to, grain),
          );
          yield* probes(windows, data, [spare]);
        }
      }
    }
    for (const data of lastSector(site, step)) {
      for (const { end } of stretches.slice(site.claimed.length > 0 ? -6 : -2)) {
        for (const spare of lengths.flatMap((bytes) => runsFrom(site, end - 8 * bytes, [bytes]))) {
          const fine = grain === 'bytes' ? grain : 'bits';
          const windows = reaches(bitLength([spare]) / 8).flatMap(([from, to]) =>
            amongVarying(site, spare.start, -to, -from, fine),
          );
          if (spare.start >= endOf(data)) yield* probes(windows, data, [spare]);
        }
      }
    }
  }
}

/** The lengths in bytes that parity can have, given how much of the page varies. */
function parityLengths(site: Site, step: number): number[] {
  const { varying, leastVarying } = overheadOf(site, step);
  return upTo(varying).filter((bytes) => bytes > 1 && bytes >= leastVarying - USUAL_SPARE - SLACK / 2);
}

/** Where spare bytes lie that do not sit between data and parity: right after that, or gathered at the page's end. */
function spareWindows(site: Site, step: number, parity: Range): Window[] {
  const gathered = (USUAL_SPARE * site.survey.geometry.pageSize) / step + 2 * SLACK;
  return [
    within(bytesFrom(parity.end & ~7, LONGEST_SPARE + 8), 'bytes'),
    ...amongVarying(site, pageBits(site), -gathered, 0, 'bytes'),
  ];
}

/** Whether the main area may be all data: inline codewords run on into the OOB without a break. */
function hasOwnOob(site: Site): boolean {
  return site.claimed.length > 0 || oobStretches(site).at(0)?.start !== oobOf(site).start;
}

/** Parity that follows the data, or opens the OOB, and spare bytes somewhere after it. */
function* withSpareAfterParity(site: Site): Iterable<Probe> {
  for (const step of stepsOf(site, STEPS)) {
    for (const data of sectors(site, step)) {
      const resumes = Math.max(endOf(data), site.free.find(({ end }) => end > endOf(data))?.start ?? 0);
      const opening = oobStretches(site).slice(0, site.claimed.length > 0 ? 2 : 1);
      const starts = [
        resumes,
        ...opening.map(({ start }) => start).filter((start) => start > resumes && hasOwnOob(site)),
      ];
      for (const parity of starts.flatMap((start) => runsFrom(site, start, parityLengths(site, step)))) {
        yield* probes(spareWindows(site, step, parity), data, [parity]);
      }
    }
  }
}

function* withSpareAfterPackedParity(site: Site): Iterable<Probe> {
  for (const step of stepsOf(site, STEPS)) {
    const lengths = new Set(parityLengths(site, step));
    const packed = [13, 14, 15]
      .flatMap((m) => upTo(120).map((t) => m * t))
      .filter((bits) => bits % 8 !== 0 && lengths.has((bits + 7) >> 3));
    for (const data of sectors(site, step)) {
      for (const parity of packed.map((bits) => ({ start: endOf(data), end: endOf(data) + bits }))) {
        if (parity.end <= pageBits(site) && isOpen(site, [parity]))
          yield* probes(spareWindows(site, step, parity).slice(1), data, [parity]);
      }
    }
  }
}

/** Spare bytes right before or after the data, and the parity gathered after the last data or behind padding. */
function* withSpareBesideData(site: Site, grain: Grain): Iterable<Probe> {
  const { pageSize } = site.survey.geometry;
  for (const step of stepsOf(site, STEPS)) {
    const { varying, stored } = overheadOf(site, step);
    for (const extra of spareLengths(site, step, LONGEST_SPARE)) {
      const beyond = (extra * pageSize) / step;
      const gathered =
        site.claimed.length > 0 || extra > USUAL_SPARE
          ? [inOob(site, step, site.claimed.length > 0 ? grain : 'bytes')]
          : amongVarying(
              site,
              0,
              beyond - SLACK,
              beyond + varying + SLACK + (stored - varying < 3 ? 0 : (2 * pageSize) / step),
              grain,
            );
      for (const head of take(site, site.start, step + extra)) {
        yield* probes([...gathered, ...(grain === 'bytes' ? [after(site, head, step, grain)] : [])], head);
      }
    }
  }
}

/** Data that starts later than the site: after metadata, after spare bytes, or after its own parity. */
function* withLaterData(site: Site): Iterable<Probe> {
  const { start, survey } = site;
  for (const step of stepsOf(site, STEPS)) {
    const count = survey.geometry.pageSize / step;
    const { varying, leastVarying } = overheadOf(site, step);
    for (const bytes of upTo(Math.max(USUAL_SPARE, varying))) {
      const before = bytesFrom(start, bytes);
      for (const data of take(site, before.end, step)) {
        if (bytes >= leastVarying - SLACK) yield* probes([within(before, 'bytes')], data);
        if (bytes > USUAL_SPARE) continue;
        const first = amongVarying(site, 0, 0, bytes * count + varying + SLACK, 'bytes');
        yield* [...probes(first, data), ...probes([after(site, data, step, 'bytes')], data, [before])];
      }
      if (count === 1 || bytes > Math.min(USUAL_SPARE, varying - 3)) continue;
      for (const data of take(site, start + 8 * bytes * count, step)) {
        yield* probes([after(site, data, step, 'bytes')], data, [before]);
      }
    }
  }
}

/** Any codeword gives the code away, so the first search also tries the second and the last sector. */
function laterSectors(site: Site, step: number): Range[][] {
  const { pageSize } = site.survey.geometry;
  if (site.claimed.length > 0 || pageSize < 2 * step) return [];
  return [...new Set([step, pageSize - step])].map((offset) => [bytesFrom(8 * offset, step)]);
}

/** Once codewords are known, any sector's spare bytes may end where a known one's begin. */
function lastSector(site: Site, step: number): Range[][] {
  return site.claimed.length > 0
    ? sectors(site, step)
    : [[bytesFrom(8 * (site.survey.geometry.pageSize - step), step)]];
}
