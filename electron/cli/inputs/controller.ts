/** Works out from the dump whichever parameters of a controller preset the user left open. */
import { samplePages } from '../../../core/detect/evidence';
import { isCredible, rankTrials, tryLayout, type PresetParameters } from '../../../core/detect/rank';
import type { GeometryGuess } from '../../../core/detect/result';
import { InputError } from '../../../core/errors';
import { assertDecodable } from '../../../core/layout/check';
import { makeLayout } from '../../../core/layout/layout';
import type { ByteSource } from '../../../core/source';
import { findPreset, resolvePreset } from '../../../presets';
import { adviseEcc } from '../../../presets/advisor';
import { geometriesOf } from '../../../presets/geometries';
import { rankPresets } from '../../../presets/rank';
import { openSource, type Dump } from '../../engine/source';
import type { Terminal } from '../terminal/terminal';
import { presetFlags, type LoadedConfig } from './config';

const SAMPLE_PAGES = 16;

/** Nothing where the controller cannot do what is asked. */
function unlessRefused<T>(attempt: () => T): T[] {
  try {
    return [attempt()];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

function completionsOf(name: string, given: PresetParameters): PresetParameters[] {
  const variants = given.variant ? [] : (findPreset(name)?.variants ?? []);
  const forms =
    variants.length > 0 ? variants.map((variant) => ({ ...given, variant: variant.name })) : [given];
  if (given.ecc) return forms;
  return forms.flatMap((form) =>
    unlessRefused(() => adviseEcc(name, form))
      .flatMap(({ settings }) => settings.filter(({ fits }) => fits))
      .map((setting) => ({ ...form, ecc: setting.name })),
  );
}

/** The driver's own choice if that decodes the dump, or else the setting that decodes it best, if any does. */
function settingThatDecodes(name: string, given: PresetParameters, source: ByteSource) {
  const pages = samplePages(source, (given.pageSize ?? 0) + (given.oobSize ?? 0), { count: SAMPLE_PAGES });
  const trialOf = (parameters: PresetParameters) =>
    unlessRefused(() => ({ parameters, ...tryLayout(resolvePreset(name, parameters).layouts[0], pages) }));
  const usual = trialOf(given);
  // Forms that differ only in a marker swap decode alike, and the marker tells them apart.
  if (usual.some(({ evidence, markerFit }) => evidence.proven && markerFit >= 0)) return given;
  const others = completionsOf(name, given).map(trialOf);
  const best = rankTrials([...usual, ...others.flat()]).at(0);
  // A mode whose code is not known gave no trial. Ranking fits those.
  if (!best?.evidence.proven && others.some((trials) => trials.length === 0) && !given.ecc) {
    const ranked = rankPresets(source, given).presets.find((preset) => preset.name === name);
    const { ecc, variant } = ranked?.parameters ?? {};
    if (ranked?.complete && (given.variant ?? variant) === variant) return { ...given, ecc, variant };
  }
  return best && isCredible(best.evidence) ? best.parameters : undefined;
}

function missingSizes(name: string, given: PresetParameters, guess: GeometryGuess | undefined): InputError {
  const missing = [given.pageSize === undefined && '--page', given.oobSize === undefined && '--oob'].filter(
    Boolean,
  );
  const header = guess?.skip ? ` --skip ${guess.skip}` : '';
  const advice = guess
    ? `This dump may take ${presetFlags(guess.geometry)}${header}, but that is not certain.`
    : `The dump does not show them: take them from the chip's data sheet, as in --page 2048 --oob 64.`;
  return new InputError(`The preset ${name} needs ${missing.join(' and ')}. ${advice}`);
}

function completeParameters(name: string, given: PresetParameters, source: ByteSource): PresetParameters {
  if (given.pageSize !== undefined && given.oobSize !== undefined) {
    // Sizes that cannot be are refused before any page is read with them.
    assertDecodable(
      makeLayout({ pagesPerBlock: 1, pageSize: given.pageSize, oobSize: given.oobSize }, { name }),
    );
    return settingThatDecodes(name, given, source) ?? given;
  }
  const guesses = geometriesOf(source, given);
  for (const { geometry } of guesses.filter(({ skip }) => skip === 0)) {
    const parameters = settingThatDecodes(name, { ...geometry, ...given }, source);
    if (parameters) return parameters;
  }
  const best = guesses.at(0);
  if (!best?.clear || best.skip > 0) throw missingSizes(name, given, best);
  return { ...best.geometry, ...given };
}

export function fitController(
  name: string,
  typed: PresetParameters,
  dump: Dump,
  terminal: Terminal,
): LoadedConfig {
  const source = openSource(dump.plan);
  try {
    const parameters = completeParameters(name, { ...dump.geometry, ...typed }, source);
    const added = presetFlags(
      Object.fromEntries(Object.entries(parameters).filter(([key]) => !(key in typed))),
    );
    if (added)
      terminal.remark({ code: 'preset', message: `Using ${name} with ${added}, as the dump shows.` }, 'note');
    return {
      config: resolvePreset(name, parameters, source),
      preset: [name, ...presetFlags(parameters).split(' ')],
    };
  } finally {
    source.close();
  }
}
