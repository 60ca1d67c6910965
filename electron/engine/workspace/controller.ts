import { finding } from '../../../core/findings';
import type { PresetParameters } from '../../../core/detect/rank';
import type { GeometryGuess } from '../../../core/detect/result';
import { InputError } from '../../../core/errors';
import type { Geometry } from '../../../core/layout/model';
import { PRESET_PARAMETERS } from '../options/opening';
import { valuesIn } from '../options/option';
import { wordsOf } from '../options/words';
import type { Dump } from '../source';
import type { Context } from '../context';
import type { ChosenConfig } from './types';

/** A preset's parameters as they are typed. */
export const presetFlags = (parameters: PresetParameters) => wordsOf(PRESET_PARAMETERS, parameters).join(' ');

function missingSizes(name: string, given: PresetParameters, guess: GeometryGuess | undefined): InputError {
  const missing = [given.pageSize === undefined && '--page', given.oobSize === undefined && '--oob'];
  const header = guess?.skip ? ` --skip ${guess.skip}` : '';
  const advice = guess
    ? `This dump may take ${presetFlags(guess.geometry)}${header}, but that is not certain.`
    : `The dump does not show them: take them from the chip's data sheet, as in --page 2048 --oob 64.`;
  return new InputError(`The preset ${name} needs ${missing.filter(Boolean).join(' and ')}. ${advice}`);
}

/**
 * A controller's config, with the parameters that were left open worked out from the dump. Where the dump does not
 * show its page sizes, it takes those of `otherwise`, or is refused.
 */
export async function fitController(
  dump: Dump,
  { name, typed, otherwise }: { name: string; typed: PresetParameters; otherwise?: Geometry },
  context: Context,
): Promise<ChosenConfig> {
  const given = { ...dump.geometry, ...typed };
  const fit = await context.task('fitPreset', { dump, name, given });
  const parameters = fit.parameters ?? (otherwise && { ...otherwise, ...given });
  if (!parameters) throw missingSizes(name, given, fit.guess);

  const untyped = (all: PresetParameters) =>
    Object.fromEntries(
      Object.entries(valuesIn(PRESET_PARAMETERS, all)).filter(
        ([key, value]) => !(key in typed) && presetFlags({ [key]: value }) !== '',
      ),
    );
  const config = fit.config ?? (await context.task('resolvePreset', { dump, name, parameters }));
  for (const [index, ofRegion] of (fit.regions ?? [parameters]).entries()) {
    const options = untyped(ofRegion);
    const region = fit.regions && { partition: config.partitions[index].name };
    if (Object.keys(options).length > 0) {
      context.onFinding?.(finding('fitted-preset', { preset: name, options }, region));
    }
  }
  return { config, preset: { name, parameters } };
}
