/** The catalogue: controllers, which take parameters, and devices, which are whole configs. */
import { didYouMean } from '../core/config/nearest';
import { parseConfig } from '../core/config/parse';
import { samplePages } from '../core/detect/evidence';
import { rankTrials, type PresetParameters } from '../core/detect/rank';
import { fitCodeThoroughly } from '../core/detect/variants/fit';
import { InputError } from '../core/errors';
import { rawPageSize, wholeChipConfig } from '../core/layout/layout';
import type { Config, Layout } from '../core/layout/model';
import type { ByteSource } from '../core/source';
import type { Controller, Setting, Standing } from './controller';
import { CONTROLLERS } from './controllers';
import { DEVICES } from './devices';
import { buildLayout, buildLayouts, chooseSetting, parametersOf, standingOf } from './settings';
import { fitUsualCode } from './usual-codes';

export type { PresetParameters, Standing };

export interface PresetInfo {
  readonly name: string;
  readonly title: string;
  readonly kind: 'controller' | 'device';
  readonly summary: string;
  /** `partly-checked` if only some modes are checked; `basis` then says which. */
  readonly standing: Standing | 'partly-checked';
  readonly basis: string;
  /** The modes, for display. Empty for a device. */
  readonly ecc: string;
  /** Empty if there is only one form. */
  readonly variants: readonly { readonly name: string; readonly summary: string }[];
}

/** After a mode, as in `bch8:off`: its positions, with nothing checked or corrected. */
export const CORRECTION_OFF = ':off';

const PAGES_TO_FIT_ON = 48;

function describeController({
  name,
  title,
  summary,
  standing,
  listedStanding,
  basis,
  ecc,
  variants,
}: Controller): PresetInfo {
  const forms = Object.entries(variants).map(([variant, about]) => ({ name: variant, summary: about }));
  return {
    name,
    title,
    kind: 'controller',
    summary,
    standing: listedStanding ?? (typeof standing === 'function' ? 'partly-checked' : standing),
    basis,
    ecc,
    variants: forms.length > 1 ? forms : [],
  };
}

export const PRESETS: readonly PresetInfo[] = [
  ...CONTROLLERS.map(describeController),
  ...DEVICES.map(({ name, summary }): PresetInfo => ({
    name,
    title: name.replaceAll('_', ' '),
    kind: 'device',
    summary,
    standing: 'checked',
    basis: "Checked against nandtool's output for its config of the same name.",
    ecc: '',
    variants: [],
  })),
];

export function findPreset(name: string): PresetInfo | undefined {
  const plain = (text: string) => text.toLowerCase().replaceAll('-', '_');
  return PRESETS.find((preset) => plain(preset.name) === plain(name));
}

function presetNamed(name: string): PresetInfo {
  const preset = findPreset(name);
  if (preset) return preset;
  const names = PRESETS.map((other) => other.name);
  throw new InputError(
    `There is no preset "${name}".${didYouMean(name, names)} "nandscope list" shows them all.`,
  );
}

export function controllerNamed(name: string): Controller {
  const preset = presetNamed(name);
  const controller = CONTROLLERS.find((other) => other.name === preset.name);
  if (!controller) throw new InputError(`${preset.name} is a device, and has no ECC modes to choose from.`);
  return controller;
}

function fitOnDump(controller: Controller, setting: Setting, source: ByteSource | undefined): Layout {
  const { ecc } = parametersOf(controller, setting);
  const subject = `For ${controller.name} with ${ecc}, only the byte positions are known`;
  if (!source) {
    throw new InputError(
      `${subject}, and the code must be fitted on a dump. Save it with "nandscope detect DUMP -o LAYOUT.toml" and use that file.`,
    );
  }
  const layouts = buildLayouts(controller, setting);
  const pages = samplePages(source, rawPageSize(layouts[0].geometry), { count: PAGES_TO_FIT_ON });
  const usual = rankTrials(layouts.flatMap((layout) => fitUsualCode(layout, pages) ?? [])).at(0);
  if (usual) return usual.layout;
  for (const layout of layouts) {
    const fitted = fitCodeThoroughly(layout, pages);
    if (fitted) return fitted.layout;
  }
  throw new InputError(
    `${subject}, and no polynomial, bit order or mask fits this dump. Try another --ecc or --variant, ` +
      `"nandscope detect", or --ecc ${ecc}${CORRECTION_OFF} to take the data uncorrected.`,
  );
}

function controllerLayout(controller: Controller, parameters: PresetParameters, source?: ByteSource): Layout {
  if (parameters.ecc?.endsWith(CORRECTION_OFF)) {
    const ecc = parameters.ecc.slice(0, -CORRECTION_OFF.length) || undefined;
    const layout = buildLayout(controller, chooseSetting(controller, { ...parameters, ecc }));
    return { ...layout, code: undefined, codewords: [], parityMask: 'none', erasedIgnores: [] };
  }
  const setting = chooseSetting(controller, parameters);
  return standingOf(controller, setting) === 'positions-only'
    ? fitOnDump(controller, setting, source)
    : buildLayout(controller, setting);
}

/**
 * A device's config, or a controller's with one partition. `source` is read only for a mode whose code is
 * not known.
 */
export function resolvePreset(name: string, parameters: PresetParameters = {}, source?: ByteSource): Config {
  const preset = presetNamed(name);
  const device = DEVICES.find((other) => other.name === preset.name);
  if (device) return parseConfig(device.toml).config;
  return wholeChipConfig(controllerLayout(controllerNamed(name), parameters, source));
}
