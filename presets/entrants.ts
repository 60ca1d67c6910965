/** Every setting of every preset that suits a geometry. */
import type { PresetParameters } from '../core/detect/rank';
import { DEFAULT_PAGES_PER_BLOCK, outputPageSize, rawPageSize } from '../core/layout/layout';
import type { Geometry, Layout } from '../core/layout/model';
import type { Chip, Controller, Standing } from './controller';
import { CONTROLLERS } from './controllers';
import { DEVICES } from './devices';
import { resolvePreset } from './index';
import { buildLayout, fits, offeredModes, parametersOf, standingOf } from './settings';

export interface Entrant {
  readonly name: string;
  readonly parameters: PresetParameters;
  readonly standing: Standing;
  readonly layout: Layout;
}

function chipsFor({ otherChips = [] }: Controller, geometry: Geometry): Chip[] {
  const usual: Chip = { ...geometry, busWidth: 8 };
  // A block size other than the default was given, or showed in the dump.
  const blocksKnown = geometry.pagesPerBlock !== DEFAULT_PAGES_PER_BLOCK;
  const others = otherChips.filter(({ pagesPerBlock }) => !(pagesPerBlock && blocksKnown));
  return [usual, ...others.map((other) => ({ ...usual, ...other }))];
}

function controllerEntrants(controller: Controller, geometry: Geometry): Entrant[] {
  return chipsFor(controller, geometry).flatMap((chip) =>
    Object.keys(controller.variants).flatMap((variant) => {
      const offered = offeredModes(controller, chip, variant);
      return offered
        .filter((ecc) => fits(ecc, chip))
        .map((ecc) => ({
          name: controller.name,
          parameters: parametersOf(controller, { chip, ecc, variant }, offered),
          standing: standingOf(controller, { chip, ecc, variant }),
          layout: buildLayout(controller, { chip, ecc, variant }),
        }));
    }),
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

export function entrantsFor(geometry: Geometry): Entrant[] {
  return [
    ...CONTROLLERS.flatMap((controller) => controllerEntrants(controller, geometry)),
    ...deviceEntrants(geometry),
  ];
}
