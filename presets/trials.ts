/** Tries every setting of every preset on a sample of pages. */
import { measureEvidence, type SamplePage } from '../core/detect/evidence';
import {
  explainsPage,
  isCredible,
  rankTrials,
  tryLayout,
  type PresetParameters,
  type Trial,
} from '../core/detect/rank';
import { fitCode, type Reach } from '../core/detect/variants/fit';
import { showsCleanCodewords } from '../core/detect/variants/fit-bch';
import { parityColumns, type ParityColumns } from '../core/detect/variants/columns';
import { DEFAULT_PAGES_PER_BLOCK, makeLayout, outputPageSize, rawPageSize } from '../core/layout/layout';
import type { Geometry, Layout } from '../core/layout/model';
import { byteRange } from '../core/layout/ranges';
import { memoize } from '../core/memoize';
import type { Chip, Controller, Standing } from './controller';
import { CONTROLLERS } from './controllers';
import { DEVICES } from './devices';
import { resolvePreset } from './index';
import { buildLayout, fittingModes, parametersOf, standingOf } from './settings';

interface Entrant {
  readonly name: string;
  readonly parameters: PresetParameters;
  readonly standing: Standing;
  readonly layout: Layout;
}

export type PresetTrial = Entrant & Trial;

/** Every polynomial is tried for only this many placings of the parity. The blind search covers the rest. */
const MOST_SWEEPS = 2;
const PROBE_PAGES = 8;

function chipsFor({ otherChips = [] }: Controller, geometry: Geometry): Chip[] {
  const usual: Chip = { ...geometry, busWidth: 8 };
  // A block size other than the default was given, or showed in the dump.
  const blocksKnown = geometry.pagesPerBlock !== DEFAULT_PAGES_PER_BLOCK;
  const others = otherChips.filter(({ pagesPerBlock }) => !(pagesPerBlock && blocksKnown));
  return [usual, ...others.map((other) => ({ ...usual, ...other }))];
}

function controllerEntrants(controller: Controller, geometry: Geometry): Entrant[] {
  return chipsFor(controller, geometry).flatMap((chip) =>
    Object.keys(controller.variants).flatMap((variant) =>
      fittingModes(controller, chip, variant).map((ecc) => {
        const setting = { chip, ecc, variant };
        return {
          name: controller.name,
          parameters: parametersOf(controller, setting),
          standing: standingOf(controller, setting),
          layout: buildLayout(controller, setting),
        };
      }),
    ),
  );
}

let deviceLayouts: Entrant[] | undefined;

/** The layouts of devices with this page, apart from those that add file system fields to the data. */
function deviceEntrants({ pageSize, oobSize }: Geometry): Entrant[] {
  deviceLayouts ??= DEVICES.flatMap(({ name }) =>
    resolvePreset(name).layouts.map((layout): Entrant => ({
      name,
      parameters: {},
      standing: 'checked',
      layout,
    })),
  );
  return deviceLayouts.filter(
    ({ layout }) =>
      layout.geometry.pageSize === pageSize &&
      rawPageSize(layout.geometry) === pageSize + oobSize &&
      outputPageSize(layout) === pageSize,
  );
}

function codingOf(layout: Layout): Partial<Layout> {
  const { code, messageOrder, parityOrder, invertMessage, invertParity, parityShift, parityMask } = layout;
  return { code, messageOrder, parityOrder, invertMessage, invertParity, parityShift, parityMask };
}

/** The layout cut down to its first codeword, which is far cheaper to compile and to fail. */
function probeOf(layout: Layout): Layout {
  return makeLayout(layout.geometry, {
    ...codingOf(layout),
    codewords: layout.codewords.slice(0, 1),
    // Claiming the whole page spares the search for unexplained columns.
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

function decodesSome(probe: Layout, pages: readonly SamplePage[]): boolean {
  return measureEvidence(probe, pages.slice(0, PROBE_PAGES)).distinct > 0;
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

function tryFitting(entrants: readonly Entrant[], pages: readonly SamplePage[], reach: Reach): PresetTrial[] {
  const fitProbe = eachProbeOnce((probe) => fitCode(probe, pages, reach)?.layout);
  return entrants.flatMap((entrant) => {
    const { layout } = entrant;
    // A Hamming code needs more codewords than one position gives, and is cheap to fit.
    const fitted = layout.code?.kind === 'hamming' ? fitCode(layout, pages, reach)?.layout : fitProbe(layout);
    return fitted ? credibleTrial(entrant, { ...layout, ...codingOf(fitted) }, pages) : [];
  });
}

/** The open entrants whose parity stands out most in the columns. */
function likeliest(open: readonly Entrant[], columns: ParityColumns): Entrant[] {
  const misfits = open.map(({ layout }) => (layout.code?.kind === 'bch' ? columns.misfit(layout) : Infinity));
  const bars = [...new Set(misfits.filter(Number.isFinite))].sort((a, b) => a - b).slice(0, MOST_SWEEPS);
  return open.filter((_, i) => bars.includes(misfits[i]));
}

/**
 * The settings that decode something, best first. A `quick` look needs some codewords without flips. A
 * `thorough` one also finds the presets of worn chips, and tries every polynomial where the code is not known.
 */
export function tryPresets(
  geometry: Geometry,
  pages: readonly SamplePage[],
  effort: 'quick' | 'thorough',
): PresetTrial[] {
  if (pages.length === 0) return [];
  const columns = parityColumns(pages);
  const entrants = [
    ...CONTROLLERS.flatMap((controller) => controllerEntrants(controller, geometry)),
    ...deviceEntrants(geometry),
  ].filter(({ layout }) => layout.code && columns.couldHoldParity(layout));
  const known = entrants.filter(({ standing }) => standing !== 'positions-only');
  const open = entrants.filter(({ standing }) => standing === 'positions-only');
  const isThorough = effort === 'thorough';

  const trials = tryKnown(known, pages, looksClean);
  // Once a preset explains the page, only its own controller's other forms can still be better.
  const contenders = (list: readonly Entrant[]) => {
    const winner = trials.find(explainsPage);
    const untried = list.filter(({ parameters }) => !trials.some((trial) => trial.parameters === parameters));
    return untried.filter(({ name }) => !winner || name === winner.name);
  };
  if (isThorough || trials.length > 0) {
    trials.push(...tryKnown(contenders(known), pages, decodesSome));
    trials.push(...tryFitting(contenders(open), pages, 'common'));
  }
  if (isThorough && !trials.some(explainsPage))
    trials.push(...tryFitting(likeliest(open, columns), pages, 'all'));

  const place = ({ parameters }: Entrant) =>
    entrants.findIndex((entrant) => entrant.parameters === parameters);
  return rankTrials(trials.sort((a, b) => place(a) - place(b)));
}
