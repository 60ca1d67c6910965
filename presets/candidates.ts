/** Words for what ranking found, in the form that a detection reports. */
import type { PresetParameters } from '../core/detect/rank';
import type { Candidate, GeometryGuess } from '../core/detect/result';
import { describeCoding } from '../core/detect/variants/codings';
import { describeCode } from '../core/ecc/codes';
import { wholeChipConfig } from '../core/layout/layout';
import type { Config, Range } from '../core/layout/model';
import { bitLength } from '../core/layout/ranges';
import { findPreset } from './index';
import type { RankedPreset } from './rank';

const MOST_RANGES = 6;

/** A preset's name with what sets this setting apart, such as "qcom_nandc rs4, boot". */
export function describeSetting(name: string, { ecc, variant, busWidth }: PresetParameters): string {
  const isUsualVariant = findPreset(name)?.variants.length === 0 || variant === 'standard';
  const details = [ecc, isUsualVariant ? undefined : variant, busWidth === 16 ? '16-bit bus' : undefined];
  return [name, details.filter(Boolean).join(', ')].join(' ').trim();
}

function listRanges(ranges: readonly Range[]): string {
  const shown = ranges.slice(0, MOST_RANGES).map(({ start, end }) => `[${start / 8}, ${end / 8})`);
  return (
    shown.join(', ') + (ranges.length > MOST_RANGES ? ` and ${ranges.length - MOST_RANGES} more ranges` : '')
  );
}

function provenBy({ layout, evidence, standing }: RankedPreset): string[] {
  const code = layout.code ? describeCode(layout.code) : 'The code';
  const userBytes = bitLength(layout.user) / 8;
  return [
    `${code} checks ${evidence.protectedUserBytes} of the ${userBytes} user bytes of a page.`,
    ...(standing === 'positions-only' ? [`The code was fitted on the dump: ${describeCoding(layout)}.`] : []),
    ...(layout.scrambler?.stage === 'after-ecc'
      ? ['The pages decode only once the scrambler is undone.']
      : []),
  ];
}

function inferredFrom({ layout, standing }: RankedPreset): string[] {
  const source = standing === 'checked' ? 'the preset' : 'the preset, which follows a description here';
  const userBytes = bitLength(layout.user) / 8;
  return [
    `Which of the protected bytes are user data comes from ${source}.`,
    ...(layout.swaps.length > 0
      ? ['No code can confirm the marker swap. It is taken because the marker reads FF.']
      : []),
    ...(userBytes < layout.geometry.pageSize
      ? [`This boot format holds only ${userBytes} data bytes a page.`]
      : []),
  ];
}

function unexplainedBy({ evidence }: RankedPreset): string[] {
  const failed = evidence.written - evidence.decoded;
  const ranges = evidence.unexplained;
  return [
    ...(ranges.length > 0 ? [`Bytes ${listRanges(ranges)} vary from page to page and have no role.`] : []),
    ...(failed > 0 ? [`${failed} of the ${evidence.written} sampled codewords do not decode.`] : []),
  ];
}

export function describeRivals({ rivals }: RankedPreset): string[] {
  if (rivals.length === 0) return [];
  const names = [...new Set(rivals.map(({ name, parameters }) => describeSetting(name, parameters)))];
  return [
    `Ambiguous: ${names.join('; ')} would decode the sampled pages as well, but may export other bytes.`,
  ];
}

export function withHeader(config: Config, { skip }: GeometryGuess): Config {
  return skip > 0 ? { ...config, form: { skip } } : config;
}

export function presetCandidate(ranked: RankedPreset, guess: GeometryGuess): Candidate {
  const { name, parameters, layout, evidence, complete } = ranked;
  // A device brings its own block size, which need not be this chip's.
  const geometry = {
    ...layout.geometry,
    pagesPerBlock: parameters.pagesPerBlock ?? guess.geometry.pagesPerBlock,
  };
  return {
    title: `${findPreset(name)?.title ?? name} (${describeSetting(name, parameters)})`,
    config: withHeader(wholeChipConfig({ ...layout, geometry, strict: true }), guess),
    confidence: complete ? 'proven' : 'likely',
    evidence,
    proven: provenBy(ranked),
    inferred: inferredFrom(ranked),
    unexplained: unexplainedBy(ranked),
    notes: describeRivals(ranked),
    preset: { name, parameters },
  };
}
