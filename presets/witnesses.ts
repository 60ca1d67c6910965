/** Where several layouts decode equally well, these tell which of them is how the dump was written. */
import { decoderFor, type SamplePage } from '../core/detect/evidence';
import { merit, type Trial } from '../core/detect/rank';
import { contentOf } from '../core/detect/score/content';
import { rawPageSize } from '../core/layout/layout';
import type { Layout } from '../core/layout/model';
import type { ByteSource } from '../core/source';

export interface Witnessed {
  /** Page offsets that it "corrects" again and again, where flips would fall anywhere. */
  readonly steadyFlips: readonly number[];
  /** How many of the content's checksums hold in what it exports. */
  readonly soundChecksums: number;
}

const LEADING_MERIT = 0.94;
const MOST_LEADERS = 8;
/** A byte that is misplaced differs from the right one in most pages, and a stuck bit in half of them. */
const STEADY_SHARE = 0.25;
const LEAST_STEADY = 4;
const BLOCKS_TO_CHECK = 4;

export function steadyFlipsOf({ layout, evidence }: Trial, pages: readonly SamplePage[]): number[] {
  const least = Math.max(LEAST_STEADY, STEADY_SHARE * pages.length);
  if (evidence.histogram.slice(1).reduce((sum, count) => sum + count, 0) < least) return [];
  const decoder = decoderFor(layout);
  const counts = new Uint16Array(rawPageSize(layout.geometry));
  for (const { index, bytes } of pages) {
    const repaired = bytes.slice();
    decoder.repair(repaired, index);
    for (let offset = 0; offset < counts.length; offset++) {
      if (repaired[offset] !== bytes[offset]) counts[offset]++;
    }
  }
  return [...counts.keys()].filter((offset) => counts[offset] >= least);
}

/** In the first pages of the blocks that hold `pages`. */
function soundChecksumsOf(layout: Layout, source: ByteSource, pages: readonly SamplePage[]): number {
  const { pagesPerBlock } = layout.geometry;
  const starts = new Set(pages.map(({ index }) => index - (index % pagesPerBlock)));
  return contentOf(source, layout, [...starts].slice(0, BLOCKS_TO_CHECK)).holding;
}

/** Negative if `a` is the better. */
export const compareWitnesses = (a: Witnessed, b: Witnessed) =>
  a.steadyFlips.length - b.steadyFlips.length || b.soundChecksums - a.soundChecksums;

/** Takes trials that are ranked by their parity, and orders the equally good at their head by the other witnesses. */
export function withWitnesses<T extends Trial>(
  ranked: readonly T[],
  source: ByteSource,
  pages: readonly SamplePage[],
): (T & Witnessed)[] {
  const unheard = ranked.map((trial): T & Witnessed => ({ ...trial, steadyFlips: [], soundChecksums: 0 }));
  const leaders = unheard
    .filter((trial) => merit(trial) > 0 && merit(trial) >= LEADING_MERIT * merit(ranked[0]))
    .slice(0, MOST_LEADERS);
  const differIn = (part: (layout: Layout) => unknown) =>
    new Set(leaders.map(({ layout }) => JSON.stringify(part(layout)))).size > 1;
  const correctAlike = !differIn(({ codewords, scrambler }) => [codewords, scrambler?.exempt]);
  const exportAlike = !differIn(({ user, swaps }) => [user, swaps]);
  const heard = leaders.map((trial) => ({
    ...trial,
    steadyFlips: correctAlike ? [] : steadyFlipsOf(trial, pages),
    soundChecksums: exportAlike ? 0 : soundChecksumsOf(trial.layout, source, pages),
  }));
  return [...heard.sort(compareWitnesses), ...unheard.filter((trial) => !leaders.includes(trial))];
}
