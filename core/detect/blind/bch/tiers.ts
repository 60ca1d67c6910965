/** The probes, in tiers that each get their own share of the search. */
import type { Range } from '../../../layout/model';
import { subtract } from '../../../layout/ranges';
import { rangesOf, type Draft } from '../../sample/draft';
import {
  bytesFrom,
  endOf,
  isOpen,
  overheadOf,
  pageBits,
  sectors,
  stepsOf,
  take,
  upTo,
  upToConstants,
  type Site,
  LONGEST_SPARE,
  USUAL_SPARE,
} from '../../sample/site';
import { partOf, probes, STEPS, type Probe } from './probe';
import { Surroundings } from './surroundings';
import { after, amongVarying, inOob, onwards, SLACK, within } from './windows';
import { wordOf } from '../../bch/word';

/** From the layouts of most controllers to the rare and the many. */
export const TIERS = ['plain', 'apart', 'one run', 'odd lengths', 'amid other bytes', 'anywhere'] as const;
export type Tier = (typeof TIERS)[number] | 'painted';

const SMALL_STEPS = [256, 128];

/** For a field of degree m. */
export function probesAt(site: Site, tier: Tier, m: number): Probe[] {
  return [...PROBES[tier](site, m)];
}

/** A codeword like its neighbours, but for one more run or a parity of its own. */
export function probesAround(site: Site, guess: Draft): Probe[] {
  const part = wordOf(guess.message);
  const spares = subtract(site.free, rangesOf(guess)).flatMap(({ start, end }) =>
    upTo(Math.min(2 * LONGEST_SPARE, (end - start) >> 3)).flatMap((bytes) => [
      bytesFrom(start, bytes),
      bytesFrom(end - 8 * bytes, bytes),
    ]),
  );
  return [
    { part, spares, parities: guess.parity },
    { part, window: { start: 0, end: pageBits(site) }, grain: 'bytes', longest: 8 * 300 },
  ];
}

/** Any codeword gives the code away, so the first search also tries the second and the last sector. */
function laterSectors(site: Site, step: number): Range[][] {
  const { pageSize } = site.survey.geometry;
  if (site.claimed.length > 0 || pageSize < 2 * step) return [];
  return [...new Set([step, pageSize - step])].map((offset) => [bytesFrom(8 * offset, step)]);
}

/** Each sector that may start at the site and fits the field, with what lies around it. */
function* surroundedSectors(site: Site, m: number) {
  for (const step of stepsOf(site, STEPS).filter((bytes) => 8 * bytes < 2 ** m)) {
    for (const data of sectors(site, step))
      yield { part: partOf(data), around: new Surroundings(site, step, data, m) };
  }
}

/** Data that starts later than the site: after metadata, after spare bytes, or after its own parity. */
function* withLaterData(site: Site, step: number, m: number): Iterable<Probe> {
  const count = site.survey.geometry.pageSize / step;
  const { varying, leastVarying } = overheadOf(site, step);
  for (const bytes of upTo(Math.max(USUAL_SPARE, varying))) {
    const before = bytesFrom(site.start, bytes);
    const withSpareBefore = (data: Range[]): Probe => ({
      part: partOf(data),
      spares: [before],
      parities: new Surroundings(site, step, data, m).parityAfterData(),
    });
    for (const data of take(site, before.end, step)) {
      if (bytes >= leastVarying - SLACK) yield* probes([within(before, 'bytes')], data);
      if (bytes > USUAL_SPARE) continue;
      yield* probes(amongVarying(site, bytes * count + varying + SLACK), data);
      yield withSpareBefore(data);
    }
    if (count > 1 && bytes <= Math.min(USUAL_SPARE, varying - 3))
      yield* take(site, site.start + 8 * bytes * count, step).map(withSpareBefore);
  }
}

const PROBES: Record<Tier, (site: Site, m: number) => Iterable<Probe>> = {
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
      // After longer codewords, the last holds only the rest.
      const { dataLeft = 0 } = site;
      for (const data of dataLeft > 0 && dataLeft < step ? take(site, site.start, dataLeft) : [])
        yield* probes([after(site, data, step, 'bytes')], data);
    }
  },

  *apart(site, m) {
    for (const { part, around } of surroundedSectors(site, m)) {
      const isFirst = site.claimed.length === 0;
      yield {
        part,
        spares: [
          ...around.firstSpares(),
          ...around.sparesAfterParity('tight'),
          ...(isFirst ? around.gatheredSpares('tight') : []),
        ],
        parities: [
          ...around.firstParities('tight'),
          ...around.paritiesAfterSpare('tight'),
          ...(isFirst ? around.gatheredParities('tight') : []),
        ],
      };
    }
  },

  'one run': (site) => probes([onwards(site, site.start, 'bytes', 2400, 2)]),

  *'odd lengths'(site, m) {
    yield* probes([onwards(site, site.start, 'bit ends', 64)]);
    for (const head of upToConstants(site)) {
      yield* probes([onwards(site, endOf(head), 'bytes', LONGEST_SPARE), inOob(site, 1024, 'bytes')], head);
    }
    for (const step of stepsOf(site, SMALL_STEPS)) {
      for (const data of sectors(site, step)) yield* probes([inOob(site, step, 'bytes')], data);
    }
    for (const step of stepsOf(site, STEPS).filter((bytes) => 8 * bytes < 2 ** m))
      yield* withLaterData(site, step, m);
  },

  *'amid other bytes'(site, m) {
    for (const { part, around } of surroundedSectors(site, m)) {
      yield { part, spares: around.firstSpares(), parities: around.gatheredParities('loose') };
      yield { part, spares: around.gatheredSpares('loose'), parities: around.firstParities('loose') };
      yield {
        part,
        spares: [...around.firstSpares(), ...around.sparesAfterParity('loose')],
        parities: [...around.firstParities('loose'), ...around.paritiesAfterSpare('loose')],
      };
    }
  },

  *anywhere(site) {
    for (const head of upToConstants(site)) {
      yield* probes(
        [onwards(site, endOf(head), 'bit ends', LONGEST_SPARE), inOob(site, 1024, 'bit ends')],
        head,
      );
    }
    for (const step of stepsOf(site, STEPS)) {
      for (const data of sectors(site, step)) yield* probes([after(site, data, step, 'bit ends')], data);
      for (const data of [...sectors(site, step), ...laterSectors(site, step)])
        yield* probes([inOob(site, step, 'bits')], data);
    }
  },
};
