/** Weighs a controller's ECC modes against what a chip asks for, by the rules that Linux uses. */
import type { PresetParameters } from '../core/detect/rank';
import { strength } from '../core/codes/codes';
import { codeOf } from '../core/layout/layout';
import type { Layout } from '../core/layout/model';
import { bitLength, intersect, storedRanges } from '../core/layout/ranges';
import type { EccMode, EccNeed, Standing } from './controller';
import { controllerNamed } from './index';
import {
  chooseSetting,
  defaultMode,
  fits,
  maximizedMode,
  modeName,
  offeredModes,
  shortModeName,
  standingOf,
} from './settings';

export type { EccNeed };

export interface AdvisedSetting extends EccMode {
  /** As `--ecc` takes it. */
  readonly name: string;
  readonly fits: boolean;
  /** Absent if the chip's need is not known. */
  readonly strongEnough?: boolean;
  readonly standing: Standing;
}

export interface Advice {
  readonly variant: string;
  /** Every mode of the controller for this page size. */
  readonly settings: readonly AdvisedSetting[];
  /** What the preset takes when no mode is named. */
  readonly usual?: AdvisedSetting;
  /** The least parity that meets the need. Absent if no mode that fits does. */
  readonly weakest?: AdvisedSetting;
  readonly strongest?: AdvisedSetting;
}

const correctsAsMuchPerPage = (mode: EccNeed, need: EccNeed) =>
  mode.strength * need.step >= need.strength * mode.step;

export function isStrongEnough(mode: EccNeed, need: EccNeed): boolean {
  return correctsAsMuchPerPage(mode, need) && mode.strength >= need.strength;
}

function weakestMeeting(fitting: readonly AdvisedSetting[], need: EccNeed): AdvisedSetting | undefined {
  return fitting
    .filter(
      (mode) =>
        correctsAsMuchPerPage(mode, need) && !(mode.step < need.step && mode.strength < need.strength),
    )
    .sort((a, b) => a.leastOob - b.leastOob)
    .at(0);
}

/** Throws, with the reason, if the parameters name a setting that the controller lacks or that does not fit. */
export function adviseEcc(presetName: string, parameters: PresetParameters, need?: EccNeed): Advice {
  const controller = controllerNamed(presetName);
  const { chip, variant } = chooseSetting(controller, parameters);
  const modes = offeredModes(controller, chip, variant);
  const settings = modes.map((ecc) => ({
    ...ecc,
    name: shortModeName(ecc, modes),
    fits: fits(ecc, chip),
    strongEnough: need && isStrongEnough(ecc, need),
    standing: standingOf(controller, { chip, ecc, variant }),
  }));
  const fitting = settings.filter((setting) => setting.fits);
  const settingOf = (mode: EccMode | undefined) =>
    mode && settings.find((other) => modeName(other) === modeName(mode));
  return {
    variant,
    settings,
    usual: settingOf(defaultMode(controller, chip, variant)),
    weakest: need && weakestMeeting(fitting, need),
    strongest: settingOf(maximizedMode(controller, fitting)),
  };
}

export function describeNeed({ strength: bits, step }: EccNeed): string {
  return `${bits} ${bits === 1 ? 'bit' : 'bits'} in ${step} bytes`;
}

/** A warning if any layout, painted or preset, corrects less than the chip asks for. */
export function weakerThanNeeded(layout: Layout, need: EccNeed): string | undefined {
  const powers = layout.codewords.flatMap((codeword) => {
    const code = codeOf(layout, codeword);
    const step = bitLength(intersect(storedRanges(codeword.message), layout.user)) / 8;
    return code && step > 0 ? [{ strength: strength(code), step }] : [];
  });
  const wanted = `The chip asks for ${describeNeed(need)}`;
  if (powers.length === 0)
    return need.strength > 0 ? `${wanted}, but this layout corrects nothing.` : undefined;
  // Codewords may share the data out unevenly, so it is the mean step that counts.
  const has = {
    strength: Math.min(...powers.map((power) => power.strength)),
    step: Math.round(powers.reduce((sum, { step }) => sum + step, 0) / powers.length),
  };
  return isStrongEnough(has, need)
    ? undefined
    : `${wanted}, but this layout corrects only ${describeNeed(has)}.`;
}
