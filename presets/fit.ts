/** Works out from the dump whichever parameters of a controller preset the user left open. */
import { samplePages, type SamplePage } from '../core/detect/evidence';
import { findPagesPerBlock } from '../core/detect/geometry/blocks';
import { merit, type PresetParameters } from '../core/detect/rank';
import type { GeometryGuess } from '../core/detect/result';
import { InputError } from '../core/errors';
import { assertDecodable } from '../core/layout/check';
import { DEFAULT_PAGES_PER_BLOCK, makeLayout, rawPageSize, wholeChipConfig } from '../core/layout/layout';
import type { Config, Geometry, Layout } from '../core/layout/model';
import type { ByteSource } from '../core/source';
import { entrantsFor, type Wanted } from './entrants';
import { geometriesOf } from './geometries';
import { controllerNamed, CORRECTION_OFF } from './index';
import { fitRegions } from './regions';
import { chooseSetting, parametersOf } from './settings';
import { spareMisfit } from './spare';
import { tryPresets, type Effort, type PresetTrial } from './trials';
import { steadyFlipsOf, withWitnesses } from './witnesses';

const SAMPLE_PAGES = 32;

export interface Fit {
  /** Absent where the dump does not show its page sizes beyond doubt. */
  readonly parameters?: PresetParameters;
  /** The likeliest geometry, in that case. */
  readonly guess?: GeometryGuess;
  /** Absent where nothing decodes. */
  readonly config?: Config;
  /** For each of its partitions, where the dump has several forms. */
  readonly regions?: readonly PresetParameters[];
}

interface Sample {
  readonly source: ByteSource;
  readonly geometry: Geometry;
  readonly pages: readonly SamplePage[];
}

/** With a wrong pitch, the first codeword of each page still decodes. */
const decodesEverywhere = ({ evidence }: PresetTrial) =>
  evidence.perCodeword.every(({ written, decoded }) => decoded > 0 || 2 * written < evidence.pages);

function bestTrial({ source, geometry, pages }: Sample, wanted: Wanted, effort: Effort, coding?: Layout) {
  const trials = [...tryPresets(geometry, pages, effort, { ...wanted, coding })].at(-1) ?? [];
  const decoding = trials.filter((trial) => merit(trial) > 0 && decodesEverywhere(trial));
  return withWitnesses(decoding, source, pages).at(0);
}

/** The parameters that the driver would settle on. Nothing where the controller cannot do what is asked. */
function usualParameters({ controller, given }: Wanted): PresetParameters | undefined {
  try {
    return parametersOf(controller, chooseSetting(controller, given));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The ECC hides a wrong variant that misplaces only a byte or two, and the export then has wrong bytes. */
function refuseMiscorrecting(trial: PresetTrial, sample: Sample, { controller, given }: Wanted): void {
  const steady = steadyFlipsOf(trial, sample.pages).find((offset) =>
    trial.layout.user.some(({ start, end }) => start <= 8 * offset && 8 * offset < end),
  );
  if (steady === undefined) return;
  const better = bestTrial(
    sample,
    { controller, given: { ...given, variant: undefined } },
    'quick',
    trial.layout,
  );
  if (!better || merit(better) < merit(trial) || steadyFlipsOf(better, sample.pages).includes(steady)) return;
  throw new InputError(
    `--variant ${given.variant} would "correct" byte ${steady} in page after page, so the dump was not written that ` +
      `way. Use --variant ${better.parameters.variant}, which needs no such correction.`,
  );
}

function fitByParity(sample: Sample, wanted: Wanted, effort: Effort): Fit | undefined {
  const best = bestTrial(sample, wanted, effort);
  if (!best) return undefined;
  const { controller, given } = wanted;
  const isUsual = JSON.stringify(best.parameters) === JSON.stringify(usualParameters(wanted));
  const parameters = isUsual ? given : best.parameters;
  if (given.variant !== undefined) {
    refuseMiscorrecting(best, sample, wanted);
    return { parameters, config: wholeChipConfig(best.layout) };
  }
  // The chip is the same throughout, and so is what its driver takes it to be.
  const { busWidth, pagesPerBlock, oobSize, usedOob = oobSize } = best.parameters;
  const onThisChip = { controller, given: { ...given, busWidth, pagesPerBlock, usedOob } };
  const { geometry } = best.layout;
  const { config, trials } = fitRegions(sample.source, best, (pages) =>
    bestTrial({ ...sample, geometry, pages }, onThisChip, 'quick', best.layout),
  );
  if (trials.length === 1)
    return { parameters: trials[0] === best ? parameters : trials[0].parameters, config };
  return { parameters, config, regions: trials.map((trial) => trial.parameters) };
}

/** Where the controller needs no code, the variant whose free bytes are those that do not look like parity. */
function fitBySpare({ geometry, pages }: Sample, wanted: Wanted): PresetParameters {
  const { given } = wanted;
  const usual = usualParameters(wanted);
  if (usual?.ecc !== 'none') return given;
  const uncoded = { ...wanted, given: { ...given, ecc: 'none' } };
  const [best] = entrantsFor(geometry, given.usedOob ?? geometry.oobSize, uncoded)
    .map(({ parameters, layouts }) => ({ parameters, misfit: spareMisfit(layouts()[0], pages) }))
    .sort((a, b) => a.misfit - b.misfit);
  const { variant } = best.parameters;
  return variant === usual.variant ? given : { ...given, variant };
}

function sampleOf(source: ByteSource, geometry: Geometry): Sample {
  return { source, geometry, pages: samplePages(source, rawPageSize(geometry), { count: SAMPLE_PAGES }) };
}

export function fitPreset(name: string, typed: PresetParameters, source: ByteSource): Fit {
  const controller = controllerNamed(name);
  const corrects = !typed.ecc?.endsWith(CORRECTION_OFF);
  const withGeometry = (geometry: Geometry): Wanted => ({ controller, given: { ...geometry, ...typed } });
  const uncorrected = (sample: Sample, wanted: Wanted) => ({
    parameters: corrects ? fitBySpare(sample, wanted) : wanted.given,
  });

  const { pageSize, oobSize } = typed;
  if (pageSize !== undefined && oobSize !== undefined) {
    // Sizes that cannot be are refused before any page is read with them.
    assertDecodable(makeLayout({ pagesPerBlock: typed.pagesPerBlock ?? 1, pageSize, oobSize }, { name }));
    const pagesPerBlock =
      typed.pagesPerBlock ?? findPagesPerBlock(source, pageSize + oobSize) ?? DEFAULT_PAGES_PER_BLOCK;
    const [sample, wanted] = [
      sampleOf(source, { pageSize, oobSize, pagesPerBlock }),
      { controller, given: pagesPerBlock === DEFAULT_PAGES_PER_BLOCK ? typed : { ...typed, pagesPerBlock } },
    ];
    return (corrects ? fitByParity(sample, wanted, 'thorough') : undefined) ?? uncorrected(sample, wanted);
  }

  const guesses = geometriesOf(source, typed);
  const unshifted = corrects ? guesses.filter(({ skip }) => skip === 0) : [];
  for (const [place, { geometry }] of unshifted.entries()) {
    const fit = fitByParity(
      sampleOf(source, geometry),
      withGeometry(geometry),
      place === 0 ? 'thorough' : 'quick',
    );
    if (fit) return fit;
  }
  const guess = guesses.at(0);
  if (!guess?.clear || guess.skip !== 0) return { guess };
  return uncorrected(sampleOf(source, guess.geometry), withGeometry(guess.geometry));
}
