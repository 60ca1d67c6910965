/** Works out from the dump whichever parameters of a controller preset the user left open. */
import { samplePages } from '../core/detect/evidence';
import { isCredible, rankTrials, tryLayout, type PresetParameters } from '../core/detect/rank';
import type { GeometryGuess } from '../core/detect/result';
import { InputError } from '../core/errors';
import { assertDecodable } from '../core/layout/check';
import { makeLayout } from '../core/layout/layout';
import type { ByteSource } from '../core/source';
import { findPreset, resolvePreset } from './index';
import { adviseEcc } from './advisor';
import { geometriesOf } from './geometries';
import { rankPresets } from './rank';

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

export interface Fit {
  /** Absent where the dump does not show its page sizes beyond doubt. */
  readonly parameters?: PresetParameters;
  /** The likeliest geometry, in that case. */
  readonly guess?: GeometryGuess;
}

export function fitPreset(name: string, given: PresetParameters, source: ByteSource): Fit {
  if (given.pageSize !== undefined && given.oobSize !== undefined) {
    // Sizes that cannot be are refused before any page is read with them.
    assertDecodable(
      makeLayout({ pagesPerBlock: 1, pageSize: given.pageSize, oobSize: given.oobSize }, { name }),
    );
    return { parameters: settingThatDecodes(name, given, source) ?? given };
  }
  const guesses = geometriesOf(source, given);
  for (const { geometry } of guesses.filter(({ skip }) => skip === 0)) {
    const parameters = settingThatDecodes(name, { ...geometry, ...given }, source);
    if (parameters) return { parameters };
  }
  const guess = guesses.at(0);
  return guess?.clear && guess.skip === 0 ? { parameters: { ...guess.geometry, ...given } } : { guess };
}
