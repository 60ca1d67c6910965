/** Tries every setting of every preset on a sample of pages. */
import type { SamplePage } from '../core/detect/evidence';
import { explainsPage, rankTrials, type PresetParameters, type Trial } from '../core/detect/rank';
import { fitCode, tryPromising } from '../core/detect/variants/fit';
import { parityColumns } from '../core/detect/variants/columns';
import { DEFAULT_PAGES_PER_BLOCK, outputPageSize, rawPageSize } from '../core/layout/layout';
import type { Geometry, Layout } from '../core/layout/model';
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

/** Every polynomial is tried for at most this many layouts. The blind search covers the rest. */
const MOST_SWEEPS = 6;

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

function attempt(entrants: readonly Entrant[], method: (layout: Layout) => Trial | undefined): PresetTrial[] {
  return entrants.flatMap((entrant) => {
    const trial = method(entrant.layout);
    return trial ? [{ ...entrant, ...trial }] : [];
  });
}

/** The settings that decode something, best first. `sweep` allows the slow search through all polynomials. */
export function tryPresets(geometry: Geometry, pages: readonly SamplePage[], sweep: boolean): PresetTrial[] {
  if (pages.length === 0) return [];
  const columns = parityColumns(pages);
  const entrants = [
    ...CONTROLLERS.flatMap((controller) => controllerEntrants(controller, geometry)),
    ...deviceEntrants(geometry),
  ].filter(({ layout }) => layout.code && columns.couldHoldParity(layout));
  const known = entrants.filter(({ standing }) => standing !== 'positions-only');
  const open = entrants.filter(({ standing }) => standing === 'positions-only');

  const trials = [
    ...attempt(known, (layout) => tryPromising(layout, pages)),
    ...attempt(open, (layout) => fitCode(layout, pages, 'common')),
  ];
  if (sweep && !trials.some(explainsPage)) {
    const likeliest = open
      .filter(({ layout }) => layout.code?.kind === 'bch')
      .map((entrant) => ({ entrant, misfit: columns.misfit(entrant.layout) }))
      .sort((a, b) => a.misfit - b.misfit)
      .slice(0, MOST_SWEEPS)
      .map(({ entrant }) => entrant);
    trials.push(...attempt(likeliest, (layout) => fitCode(layout, pages, 'all')));
  }
  return rankTrials(trials);
}
