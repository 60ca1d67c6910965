/** What ranking found, as solutions. */
import { samplePages, type SamplePage } from '../../core/detect/evidence';
import { pagesOf } from '../../core/detect/geometry';
import { explainsPage, tryLayout } from '../../core/detect/rank';
import type { GeometryGuess } from '../../core/detect/result';
import { stretchOf, type Extent, type Solution } from '../../core/detect/solution';
import { DECISIVE_LEAD, inferUserData } from '../../core/detect/user-data';
import { describeCoding } from '../../core/detect/variants/codings';
import { rawPageSize } from '../../core/layout/layout';
import { bitLength, joinAdjacent } from '../../core/layout/ranges';
import type { ByteSource } from '../../core/source';
import { findPreset } from '../index';
import { rankUnder, type RankedPreset } from '../rank';
import type { Effort } from '../trials';
import { describeRivals, describeSetting } from './settings';

export interface PresetFindings {
  readonly guess?: GeometryGuess;
  readonly solutions: readonly Solution[];
  /** Whether the best leaves codewords failing in pages that are otherwise sound. */
  readonly strained: boolean;
}

const MOST_PRESETS = 5;
const SAMPLE_PAGES = 32;
/** A preset's word on the user data gives way only to this much evidence from the content. */
const OVERRULING_LEAD = 3 * DECISIVE_LEAD;

function provenBy({ layout, standing }: RankedPreset): string[] {
  return [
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

/** The pages in which the layout decodes at all. The others may be ruined, or another region's. */
function ownPages({ layout }: RankedPreset, sample: readonly SamplePage[]): SamplePage[] {
  const { pageShares } = tryLayout(layout, sample).evidence;
  return sample.filter((_, i) => pageShares[i] > 0.3);
}

function solutionOf(ranked: RankedPreset, sample: readonly SamplePage[]): Solution {
  const { name, parameters, layout } = ranked;
  return {
    title: `${findPreset(name)?.title ?? name} (${describeSetting(name, parameters)})`,
    layout: { ...layout, strict: true },
    complete: ranked.complete || explainsPage(tryLayout(layout, ownPages(ranked, sample))),
    doubtful: ranked.rivals.length > 0,
    proven: provenBy(ranked),
    inferred: inferredFrom(ranked),
    notes: describeRivals(ranked),
    preset: { name, parameters },
    used: sample.map(({ index }) => index),
  };
}

/** Another controller may share a preset's codewords, and keep its data elsewhere in them. */
function checkedAgainstContent(solution: Solution, pages: readonly SamplePage[]): Solution[] {
  const { layout } = solution;
  const isPlain =
    layout.codewords.every(({ code }) => !code) && bitLength(layout.user) === 8 * layout.geometry.pageSize;
  if (!solution.complete || !isPlain || pages.length < 8) return [solution];
  const readings = inferUserData(layout, pages);
  const own = readings.find(({ user }) => JSON.stringify(user) === JSON.stringify(joinAdjacent(layout.user)));
  if (!own || readings[0].score - own.score < OVERRULING_LEAD) return [solution];
  const { user, swaps, rule } = readings[0];
  const changed: Solution = {
    ...solution,
    title: `The codewords of ${solution.title}, with other user data`,
    layout: { ...layout, user, swaps, spare: [], marker: undefined, badBlockTable: undefined },
    inferred: [`The content shows that user data is ${rule}, and not what the preset takes.`],
    preset: undefined,
  };
  return [changed, { ...solution, doubtful: true }];
}

export function solveByPresets(
  source: ByteSource,
  guesses: readonly GeometryGuess[],
  extent: Extent,
  effort: Effort,
): PresetFindings {
  const { guess, presets } = rankUnder(source, guesses, extent, effort);
  if (!guess || presets.length === 0) return { solutions: [], strained: false };
  const sample = samplePages(pagesOf(source, guess), rawPageSize(guess.geometry), {
    count: SAMPLE_PAGES,
    ...stretchOf(extent, guess),
  });
  const [best, ...others] = presets.slice(0, MOST_PRESETS).map((ranked) => solutionOf(ranked, sample));
  const own = ownPages(presets[0], sample);
  const strained = tryLayout(best.layout, own).evidence.score < 0.97 || own.length < 0.8 * sample.length;
  return { guess, solutions: [...checkedAgainstContent(best, own), ...others], strained };
}
