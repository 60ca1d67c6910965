/** What else to try once a hypothesis leads. Each proposal is scored like any other, and wins only by that score. */
import { rawPageSize } from '../layout/layout';
import type { ByteSource } from '../source';
import { measureEvidence, readPages, type SamplePage } from './evidence';
import { makeFrame, pagesOf, type Frame } from './geometry';
import { underEachSwap } from './geometry/frame';
import { headerPages } from './geometry/header';
import { repeatedPage } from './geometry/repeats';
import { shapeOf } from './geometry/sizes';
import type { Hypothesis } from './hypothesis';
import { withLateSpare } from './readings/late-spare';
import { withScrambledData } from './readings/scrambled-data';
import { writtenRuns } from './scrambling/period';
import { stretchOf, type Extent } from './solution';
import { withSwappedWords } from './readings/word-swaps';
import type { GeometryHints } from './result';
import { firstPagesOf, witnessPages, type Scored } from './score';
import type { HoldOut } from './score/hold-out';

interface Lead {
  readonly leader: Scored;
  /** Its other readings of the user data. */
  readonly rivals: readonly Scored[];
  readonly holdOut: HoldOut;
  readonly extent: Extent;
  /** Absent where the frame is already settled. */
  readonly hints?: GeometryHints;
}

interface Refinements {
  readonly hypotheses: readonly Hypothesis[];
  /** To be searched afresh, since their pages have other codewords or other rows of a key. */
  readonly frames: readonly Frame[];
}

/** A layout under which fewer codewords decode may fit only every other page. */
export const CONVINCING_SHARE = 2 / 3;
/** Fewer pages may all be ruined. */
const LEAST_FAILING = 3;

/** The layout's header may be longer by whole pages, or be no header at all but the start of the first page. */
function otherHeaders(source: ByteSource, { frame, layout }: Hypothesis, hints: GeometryHints): Frame[] {
  const more = headerPages(pagesOf(source, frame), frame.skip, layout) * rawPageSize(frame.geometry);
  const skips = new Set([0, frame.skip + more]);
  skips.delete(frame.skip);
  return [...skips].map((skip) => ({ ...frame, ...makeFrame(source, frame.geometry, skip, hints) }));
}

/** How many of the layout's pages may make one page. It then fails in the last of each, whose codewords end otherwise. */
function periodsOfFailure({ layout, share }: Scored, witnesses: readonly SamplePage[]): number[] {
  if (share < CONVINCING_SHARE) return [2];
  const { pageShares } = measureEvidence(layout, witnesses);
  const lastOf = (count: number) => pageShares.filter((_, i) => witnesses[i].index % count === count - 1);
  const isPeriod = (count: number) =>
    lastOf(count).length >= LEAST_FAILING && lastOf(count).every((each) => each < 1);
  return [2, 4, 8].filter(isPeriod).slice(0, 1);
}

/** The layout may be several pages in a row, or a part of one. */
function otherSizes(
  source: ByteSource,
  leader: Scored,
  witnesses: readonly SamplePage[],
  hints: GeometryHints,
): Frame[] {
  if (hints.pageSize !== undefined || hints.oobSize !== undefined) return [];
  const { frame, layout } = leader;
  const multiples = periodsOfFailure(leader, witnesses).map((count) =>
    shapeOf(count * rawPageSize(frame.geometry), hints),
  );
  return [repeatedPage(layout), ...multiples].flatMap((shape) =>
    shape ? [{ ...frame, ...makeFrame(source, shape, frame.skip, hints) }] : [],
  );
}

/** Hamming's code holds whichever way the words lie. Parity in pieces may then be one run that a reader has swapped. */
function otherSwaps({ frame, layout, preset }: Scored): Frame[] {
  const isInPieces = layout.codewords.some(({ parity }) => parity.length > 1);
  if (preset || frame.swap || layout.code?.kind !== 'hamming' || !isInPieces) return [];
  return underEachSwap(frame);
}

export function refine(source: ByteSource, { leader, rivals, holdOut, extent, hints }: Lead): Refinements {
  const headers = hints ? otherHeaders(source, leader, hints) : [];
  const moved = headers.map((frame) => {
    const pages = Math.round((frame.skip - leader.frame.skip) / rawPageSize(frame.geometry));
    return { ...leader, frame, used: leader.used.map((page) => page - pages).filter((page) => page >= 0) };
  });
  const witnesses = witnessPages(source, leader.frame, holdOut);
  const [pages, size] = [pagesOf(source, leader.frame), rawPageSize(leader.frame.geometry)];
  const written = () => writtenRuns(pages, witnesses, stretchOf(extent, leader.frame));
  const firstPages = firstPagesOf(leader.frame, holdOut).filter((index) => (index + 1) * size <= pages.size);
  const blockStarts = readPages(pages, size, firstPages);
  const isKeyed = leader.layout.scrambler !== undefined;
  return {
    hypotheses: [
      ...moved,
      ...(leader.preset ? withScrambledData(leader, witnesses, written) : []),
      ...withLateSpare(leader, witnesses),
      ...(leader.layout.swaps.length > 1 ? [] : [leader, ...rivals]).flatMap((reading) =>
        withSwappedWords(reading, [...witnesses, ...blockStarts]),
      ),
    ],
    frames: [
      ...(hints ? [...otherSizes(source, leader, witnesses, hints), ...otherSwaps(leader)] : []),
      ...headers.filter(({ skip }) => isKeyed && skip > 0),
    ],
  };
}
