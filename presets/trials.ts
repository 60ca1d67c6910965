/** Tries every setting of every preset on a sample of pages. */
import type { SamplePage } from '../core/detect/evidence';
import { explainsPage, isCredible, rankTrials, tryLayout, type Trial } from '../core/detect/rank';
import { parityColumns, type ParityColumns } from '../core/detect/variants/columns';
import { decodesSome, fitCode, fitWornCode } from '../core/detect/variants/fit';
import { showsCleanCodewords } from '../core/detect/variants/fit-bch';
import { degreeOf } from '../core/codes/field';
import { makeLayout, rawPageSize } from '../core/layout/layout';
import type { Geometry, Layout } from '../core/layout/model';
import { byteRange } from '../core/layout/ranges';
import { memoize } from '../core/memoize';
import { entrantsFor, type Entrant } from './entrants';

/**
 * How hard to look for the code of a preset that knows only its byte positions. `thorough` tries every
 * polynomial and `quick` only the common ones. `glance` is `quick`, but skips known codes unless some sampled
 * codeword is free of flips.
 */
export type Effort = 'glance' | 'quick' | 'thorough';

export type PresetTrial = Entrant & Trial;

/** Slow code finders, each run on only the likeliest few positions of the parity (`placings`). */
const LAST_RESORTS = [
  { fit: fitWornCode, reach: 'common', placings: 6 },
  { fit: fitCode, reach: 'all', placings: 3 },
  { fit: fitWornCode, reach: 'all', placings: 2 },
] as const;

function codingOf(layout: Layout): Partial<Layout> {
  const { code, messageOrder, parityOrder, invertMessage, invertParity, parityShift, parityMask } = layout;
  return { code, messageOrder, parityOrder, invertMessage, invertParity, parityShift, parityMask };
}

/** The layout cut down to its first codeword, which is far cheaper to compile and to fail. */
function probeOf(layout: Layout): Layout {
  return makeLayout(layout.geometry, {
    ...codingOf(layout),
    codewords: layout.codewords.slice(0, 1),
    // With every byte marked as user data, the evidence does not look for bytes that have no role.
    user: [byteRange(0, rawPageSize(layout.geometry))],
    scrambler: layout.scrambler && { ...layout.scrambler, streams: layout.scrambler.streams.slice(0, 1) },
  });
}

/** Many settings share their first codeword, so each probe is run once. */
function eachProbeOnce<Result>(run: (probe: Layout) => Result): (layout: Layout) => Result {
  const once = memoize(Infinity, (probe: Layout) => JSON.stringify(probe), run);
  return (layout) => once(probeOf(layout));
}

function credibleTrial(entrant: Entrant, layout: Layout, pages: readonly SamplePage[]): PresetTrial[] {
  const trial = tryLayout(layout, pages);
  return isCredible(trial.evidence) ? [{ ...entrant, ...trial }] : [];
}

function looksClean(probe: Layout, pages: readonly SamplePage[]): boolean {
  return probe.code?.kind === 'bch'
    ? showsCleanCodewords(probe, probe.code, pages)
    : decodesSome(probe, pages);
}

function tryKnown(
  entrants: readonly Entrant[],
  pages: readonly SamplePage[],
  screen: typeof looksClean,
): PresetTrial[] {
  const isPromising = eachProbeOnce((probe) => screen(probe, pages));
  return entrants.flatMap((entrant) =>
    isPromising(entrant.layout) ? credibleTrial(entrant, entrant.layout, pages) : [],
  );
}

function tryCommonCodes(entrants: readonly Entrant[], pages: readonly SamplePage[]): PresetTrial[] {
  const fit = (layout: Layout) => fitCode(layout, pages, 'common')?.layout;
  const fitProbe = eachProbeOnce(fit);
  return entrants.flatMap((entrant) => {
    const { layout } = entrant;
    // A Hamming code needs more codewords than one position gives, and is cheap to fit.
    const fitted = layout.code?.kind === 'hamming' ? fit(layout) : fitProbe(layout);
    return fitted ? credibleTrial(entrant, { ...layout, ...codingOf(fitted) }, pages) : [];
  });
}

/**
 * Of the settings whose code is unknown, one for each position of the first codeword. Those whose parity lies
 * on random-looking byte columns come first.
 */
function likeliest(open: readonly Entrant[], columns: ParityColumns): Entrant[] {
  const placings = open
    .flatMap((entrant) => {
      const { code } = entrant.layout;
      return code?.kind === 'bch' ? [{ entrant, misfit: columns.misfit(entrant.layout), t: code.t }] : [];
    })
    .sort((a, b) => a.misfit - b.misfit || b.t - a.t);
  const seen = new Set<string>();
  return placings
    .map(({ entrant }) => entrant)
    .filter(({ layout }) => seen.size < seen.add(JSON.stringify(probeOf(layout))).size);
}

/**
 * Gives the polynomial, bit order and mask that were fitted for one setting to all settings over the same
 * field. The fit may have hit a sibling of the right setting: a BCH-8 codeword is also a valid BCH-4
 * codeword.
 */
function withCodingOf(fitted: Layout, open: readonly Entrant[]): Entrant[] {
  return open.flatMap((entrant) => {
    const [own, found] = [entrant.layout.code, fitted.code];
    if (own?.kind !== 'bch' || found?.kind !== 'bch' || degreeOf(own.poly) !== degreeOf(found.poly))
      return [];
    return [{ ...entrant, layout: { ...entrant.layout, ...codingOf(fitted), code: { ...found, t: own.t } } }];
  });
}

/** Yields the settings that decode something, best first: once for the known codes, and again after fitting others. */
export function* tryPresets(
  geometry: Geometry,
  pages: readonly SamplePage[],
  effort: Effort,
): Generator<PresetTrial[], void> {
  if (pages.length === 0) return;
  const columns = parityColumns(pages);
  const entrants = entrantsFor(geometry).filter(
    ({ layout }) => layout.code && columns.couldHoldParity(layout),
  );
  const known = entrants.filter(({ standing }) => standing !== 'positions-only');
  const open = entrants.filter(({ standing }) => standing === 'positions-only');
  const place = ({ parameters }: Entrant) =>
    entrants.findIndex((entrant) => entrant.parameters === parameters);

  const trials = tryKnown(known, pages, looksClean);
  const ranked = () => rankTrials(trials.sort((a, b) => place(a) - place(b)));
  // Once a preset explains the page, only its own controller's other forms can still be better.
  const contenders = (list: readonly Entrant[]) => {
    const winner = trials.find(explainsPage);
    const untried = list.filter(({ parameters }) => !trials.some((trial) => trial.parameters === parameters));
    return untried.filter(({ name }) => !winner || name === winner.name);
  };
  if (effort !== 'glance' || trials.length > 0)
    trials.push(...tryKnown(contenders(known), pages, decodesSome));
  if (!trials.some(explainsPage)) yield ranked();

  trials.push(...tryCommonCodes(contenders(open), pages));
  const suspects = effort !== 'thorough' || trials.some(explainsPage) ? [] : likeliest(open, columns);
  for (const { fit, reach, placings } of LAST_RESORTS) {
    for (const { layout } of suspects.slice(0, placings)) {
      const fitted = trials.some(explainsPage) ? undefined : fit(probeOf(layout), pages, reach);
      if (fitted) trials.push(...tryKnown(withCodingOf(fitted.layout, contenders(open)), pages, decodesSome));
    }
  }
  yield ranked();
}
