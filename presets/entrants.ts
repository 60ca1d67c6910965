/** Every setting of every preset that suits a geometry. */
import type { PresetParameters } from '../core/detect/rank';
import { DEFAULT_PAGES_PER_BLOCK, outputPageSize, rawPageSize } from '../core/layout/layout';
import type { Geometry, Layout } from '../core/layout/model';
import type { Chip, Controller, Standing } from './controller';
import { CONTROLLERS } from './controllers';
import { DEVICES } from './devices';
import { resolvePreset } from './index';
import { buildLayouts, modesNamed, offeredModes, parametersOf, standingOf } from './settings';

export interface Entrant {
  readonly name: string;
  readonly parameters: PresetParameters;
  readonly standing: Standing;
  /** Built on demand, since most are never needed. There are several where the driver leaves positions open. */
  layouts(): readonly Layout[];
}

/** One controller, and those of its parameters that the user has settled. */
export interface Wanted {
  readonly controller: Controller;
  readonly given: PresetParameters;
}

function chipsFor({ controller, given }: Wanted, geometry: Geometry): Chip[] {
  const usual: Chip = { ...geometry, busWidth: given.busWidth === 16 ? 16 : 8 };
  // A block size other than the default was given, or showed in the dump.
  const blocksKnown = given.pagesPerBlock !== undefined || geometry.pagesPerBlock !== DEFAULT_PAGES_PER_BLOCK;
  const others = (controller.otherChips ?? []).filter(({ pagesPerBlock, busWidth }) =>
    pagesPerBlock ? !blocksKnown : busWidth && !given.busWidth,
  );
  return [usual, ...others.map((other) => ({ ...usual, ...other }))];
}

function controllerEntrants(wanted: Wanted, geometry: Geometry, usedOob: number): Entrant[] {
  const { controller, given } = wanted;
  const variants = Object.keys(controller.variants).filter(
    (variant) => variant === (given.variant?.toLowerCase() ?? variant),
  );
  const idle = usedOob < geometry.oobSize ? { idleOob: geometry.oobSize - usedOob } : {};
  return chipsFor(wanted, { ...geometry, oobSize: usedOob }).flatMap((chip) =>
    variants.flatMap((variant) => {
      const offered = offeredModes(controller, chip, variant);
      return modesNamed(controller, chip, offered, given.ecc).map((ecc) => {
        const setting = { chip, ecc, variant, ...idle };
        return {
          name: controller.name,
          parameters: parametersOf(controller, setting, offered),
          standing: standingOf(controller, setting),
          layouts: () => buildLayouts(controller, setting),
        };
      });
    }),
  );
}

let deviceLayouts: { name: string; layout: Layout }[] | undefined;

/** The layouts of devices with this page, apart from those that add file system fields to the data. */
function deviceEntrants({ pageSize, oobSize }: Geometry): Entrant[] {
  deviceLayouts ??= DEVICES.flatMap(({ name }) =>
    resolvePreset(name).layouts.map((layout) => ({ name, layout })),
  );
  return deviceLayouts
    .filter(
      ({ layout }) =>
        layout.geometry.pageSize === pageSize &&
        rawPageSize(layout.geometry) === pageSize + oobSize &&
        outputPageSize(layout) === pageSize,
    )
    .map(({ name, layout }) => ({ name, parameters: {}, standing: 'checked', layouts: () => [layout] }));
}

/** For a driver that uses `usedOob` of the spare bytes. */
export function entrantsFor(geometry: Geometry, usedOob: number, wanted?: Wanted): Entrant[] {
  if (wanted) return controllerEntrants(wanted, geometry, usedOob);
  return [
    ...CONTROLLERS.flatMap((controller) => controllerEntrants({ controller, given: {} }, geometry, usedOob)),
    ...(usedOob === geometry.oobSize ? deviceEntrants(geometry) : []),
  ];
}
