/** What ranking found, as hypotheses. */
import { samplePages, type SamplePage } from '../../core/detect/evidence';
import { pagesOf, type Frame } from '../../core/detect/geometry';
import type { Hypothesis } from '../../core/detect/hypothesis';
import { explainsPage, tryLayout } from '../../core/detect/rank';
import { inferUserData } from '../../core/detect/readings/user-data';
import { BITS, DECISIVE_BITS } from '../../core/detect/score/description';
import { stretchOf, type Extent } from '../../core/detect/solution';
import { describeCoding } from '../../core/detect/variants/codings';
import { rawPageSize } from '../../core/layout/layout';
import { bitLength, joinAdjacent } from '../../core/layout/ranges';
import type { ByteSource } from '../../core/source';
import { findPreset } from '../index';
import { rankUnder, type RankedPreset } from '../rank';
import type { Effort } from '../trials';
import { describeRivals, describeSetting } from './settings';

const MOST_PRESETS = 5;
const SAMPLE_PAGES = 32;
const LEAST_PAGES_TO_OVERRULE = 8;
/** A preset's word on the user data gives way only to this much evidence from the content. */
const OVERRULING_BITS = 3 * DECISIVE_BITS;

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

/** Their ranking has weighed what the score does not, such as the marker. Each place in it counts as decisive. */
function hypothesisOf(
  ranked: RankedPreset,
  place: number,
  frame: Frame,
  sample: readonly SamplePage[],
): Hypothesis {
  const { name, parameters, layout } = ranked;
  return {
    title: `${findPreset(name)?.title ?? name} (${describeSetting(name, parameters)})`,
    frame,
    layout: { ...layout, strict: true },
    layoutBits: BITS.preset + place * DECISIVE_BITS,
    orderBits: 0,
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
function withOtherData(hypothesis: Hypothesis, pages: readonly SamplePage[]): Hypothesis[] {
  const { layout, title, complete } = hypothesis;
  const isPlain =
    layout.codewords.every(({ code }) => !code) && bitLength(layout.user) === 8 * layout.geometry.pageSize;
  if (!complete || !isPlain || pages.length < LEAST_PAGES_TO_OVERRULE) return [];

  const readings = inferUserData(layout, pages);
  const own = readings.find(({ user }) => JSON.stringify(user) === JSON.stringify(joinAdjacent(layout.user)));
  if (!own || own === readings[0]) return [];
  const { user, swaps, rule, bits } = readings[0];
  return [
    {
      ...hypothesis,
      title: `The codewords of ${title}, with other user data`,
      layout: { ...layout, user, swaps, spare: [], marker: undefined, badBlockTable: undefined },
      layoutBits: hypothesis.layoutBits + OVERRULING_BITS,
      orderBits: bits - own.bits,
      inferred: [`The content shows that user data is ${rule}, and not what the preset takes.`],
      preset: undefined,
    },
  ];
}

export function presetHypotheses(
  source: ByteSource,
  frames: readonly Frame[],
  extent: Extent,
  effort: Effort,
): Hypothesis[] {
  const { guess: frame, presets } = rankUnder(source, frames, extent, effort);
  if (!frame || presets.length === 0) return [];

  const sample = samplePages(pagesOf(source, frame), rawPageSize(frame.geometry), {
    count: SAMPLE_PAGES,
    ...stretchOf(extent, frame),
  });
  const hypotheses = presets
    .slice(0, MOST_PRESETS)
    .map((ranked, place) => hypothesisOf(ranked, place, frame, sample));
  return [...hypotheses, ...withOtherData(hypotheses[0], ownPages(presets[0], sample))];
}
