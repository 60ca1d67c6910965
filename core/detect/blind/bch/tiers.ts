/** The probes, in tiers that each get their own share of the search. */
import type { Draft } from '../draft';
import {
  bytesFrom,
  endOf,
  isOpen,
  overheadOf,
  pageBits,
  sectors,
  stepsOf,
  upTo,
  upToConstants,
  type Site,
} from '../site';
import {
  laterSectors,
  LONGEST_SPARE,
  probes,
  runsFrom,
  spareLengths,
  STEPS,
  USUAL_SPARE,
  type Probe,
} from './probe';
import {
  withLaterData,
  withPaddingBeforeParity,
  withSpareAfterPackedParity,
  withSpareAfterParity,
  withSpareAtEnd,
  withSpareAtStart,
  withSpareBesideData,
} from './spare-probes';
import { after, inOob, onwards, oobStretches, SLACK, within, type Window } from './windows';
import { wordOf } from './word';

/** From the layouts of most controllers to the rare and the many. */
export const TIERS = [
  'plain',
  'packed',
  'padded',
  'spare apart',
  'parity apart',
  'odd lengths',
  'packed and apart',
  'packed and beside',
  'anywhere',
] as const;
export type Tier = (typeof TIERS)[number] | 'painted';

const SMALL_STEPS = [256, 128];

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

  padded: withPaddingBeforeParity,

  *'spare apart'(site) {
    yield* withSpareAtStart(site, 'bytes', USUAL_SPARE);
    yield* withSpareAtEnd(site, 'bytes', USUAL_SPARE);
  },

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

  'packed and apart': (site) =>
    withSpareAtStart(site, site.claimed.length > 0 ? 'bits' : 'bit ends', USUAL_SPARE),

  *'packed and beside'(site) {
    yield* withSpareAtEnd(site, 'bits', USUAL_SPARE);
    yield* withSpareBesideData(site, 'bit ends');
    yield* withSpareAfterPackedParity(site);
  },

  *anywhere(site) {
    yield* withSpareAtStart(site, 'bytes', LONGEST_SPARE);
    yield* withSpareAtEnd(site, 'bytes', LONGEST_SPARE);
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
