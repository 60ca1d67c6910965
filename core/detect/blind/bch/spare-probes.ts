/** Probes for codewords whose protected spare bytes vary, and do not lie between their data and their parity. */
import type { Range } from '../../../layout/model';
import { bitLength } from '../../../layout/ranges';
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
  type Site,
} from '../site';
import {
  lastSector,
  LONGEST_SPARE,
  probes,
  runsFrom,
  spareLengths,
  STEPS,
  USUAL_SPARE,
  type Probe,
} from './probe';
import { after, amongVarying, inOob, oobStretches, SLACK, within, type Grain, type Window } from './windows';

/** How many varying bytes away from a codeword's spare bytes its parity lies: beside them, or beyond those of all. */
function reachesFrom(site: Site, step: number, spare: Range): [number, number][] {
  if (site.claimed.length > 0) return [[-pageBits(site), pageBits(site)]];
  const slot = overheadOf(site, step).varying;
  const beyond = ((site.survey.geometry.pageSize / step - 1) * bitLength([spare])) / 8;
  return beyond < slot + SLACK
    ? [[0, beyond + slot + SLACK / 2]]
    : [
        [0, slot],
        [beyond - 4, beyond + slot + SLACK / 2],
      ];
}

/** Spare bytes that open a varying stretch of the OOB are the first codeword's. */
export function* withSpareAtStart(site: Site, grain: Grain, longest: number): Iterable<Probe> {
  const stretches = oobStretches(site).slice(0, site.claimed.length > 0 ? 6 : 2);
  for (const step of stepsOf(site, STEPS)) {
    const opening = amongVarying(site, 0, 0, overheadOf(site, step).varying, grain);
    for (const data of sectors(site, step)) {
      for (const [index, { start }] of stretches.entries()) {
        for (const spare of start < endOf(data)
          ? []
          : runsFrom(site, start, spareLengths(site, step, longest))) {
          const windows = reachesFrom(site, step, spare).flatMap(([from, to]) =>
            amongVarying(site, spare.end, from, to, grain),
          );
          yield* probes(index > 0 && grain === 'bytes' ? [...windows, ...opening] : windows, data, [spare]);
        }
      }
    }
  }
}

/** Those that close a stretch are the last codeword's. */
export function* withSpareAtEnd(site: Site, grain: Grain, longest: number): Iterable<Probe> {
  const stretches = oobStretches(site)
    .slice(site.claimed.length > 0 ? -6 : -2)
    .reverse();
  for (const step of stepsOf(site, STEPS)) {
    const closing = amongVarying(site, pageBits(site), -overheadOf(site, step).varying, 0, grain);
    for (const data of lastSector(site, step)) {
      for (const [index, { end }] of stretches.entries()) {
        for (const bytes of spareLengths(site, step, longest)) {
          const [spare] = runsFrom(site, end - 8 * bytes, [bytes]);
          if (!spare || spare.start < endOf(data)) continue;
          const windows = reachesFrom(site, step, spare).flatMap(([from, to]) =>
            amongVarying(site, spare.start, -to, -from, grain),
          );
          yield* probes(index > 0 && grain === 'bytes' ? [...windows, ...closing] : windows, data, [spare]);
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
  const { varying, leastVarying } = overheadOf(site, step);
  const count = site.survey.geometry.pageSize / step;
  // The first codeword's lie as far from the end as those of all are long.
  const most = count * Math.min(USUAL_SPARE, varying - (bitLength([parity]) >> 3)) + SLACK;
  const least =
    site.claimed.length > 0 ? 0 : count * (leastVarying - bitLength([parity]) / 8 - 1) - 2 * SLACK;
  return [
    within(bytesFrom(parity.end & ~7, LONGEST_SPARE + 8), 'bytes'),
    ...amongVarying(site, pageBits(site), -most, Math.min(0, -Math.floor(least)), 'bytes'),
  ];
}

/** Whether the main area may be all data: inline codewords run on into the OOB without a break. */
function hasOwnOob(site: Site): boolean {
  return site.claimed.length > 0 || oobStretches(site).at(0)?.start !== oobOf(site).start;
}

/** Parity that follows the data, or opens the OOB, and spare bytes somewhere after it. */
export function* withSpareAfterParity(site: Site): Iterable<Probe> {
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

export function* withSpareAfterPackedParity(site: Site): Iterable<Probe> {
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
export function* withSpareBesideData(site: Site, grain: Grain): Iterable<Probe> {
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
export function* withLaterData(site: Site): Iterable<Probe> {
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

/** Spare bytes, then a few constant bits or bytes, then the parity. */
export function* withPaddingBeforeParity(site: Site): Iterable<Probe> {
  const edges = oobStretches(site).slice(0, hasOwnOob(site) ? 1 : 0);
  for (const step of stepsOf(site, STEPS)) {
    const { stored } = overheadOf(site, step);
    const lengths = upTo(Math.min(USUAL_SPARE, stored - 3));
    const heads = [
      ...lengths.flatMap((bytes) => take(site, site.start, step + bytes)),
      ...edges
        .flatMap(({ start }) => runsFrom(site, start, lengths))
        .flatMap((spare) =>
          sectors(site, step).flatMap((data) => (spare.start < endOf(data) ? [] : [[...data, spare]])),
        ),
    ];
    for (const head of heads) {
      yield* probes(
        [{ ...within(bytesFrom(endOf(head), stored), 'bytes'), lastStart: endOf(head) + 8 * 4 }],
        head,
      );
    }
  }
}
