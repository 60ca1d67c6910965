/** Measures a hypothesis on pages that it was not fitted to, and says whether that proves it. */
import { describeCode } from '../codes/codes';
import { countOf } from '../figures';
import { rawPageSize } from '../layout/layout';
import { bitLength } from '../layout/ranges';
import type { ByteSource } from '../source';
import { listRanges } from './describe';
import { measureEvidence, samplePages, type Evidence, type SamplePage } from './evidence';
import { pagesOf } from './geometry';
import { exportOtherwise } from './hypothesis';
import { withJoinedTags } from './readings/tags';
import { firstPagesOf, type Scored } from './score';
import { exportedFrom } from './score/content';
import { DECISIVE_BITS } from './score/description';
import type { HoldOut } from './score/hold-out';
import type { Stretch } from './solution';

export interface Verified extends Scored {
  readonly evidence: Evidence;
  /** Its lead in bits over the best hypothesis that would export other bytes. */
  readonly margin?: number;
  readonly isProven: boolean;
  readonly unexplained: readonly string[];
}

const EVIDENCE_PAGES = 96;
const MOST_STRETCHES = 4;
/** A preset is not fitted to its sample, so where few pages are left, all speak for it alike. */
const LEAST_FRESH_PAGES = { fitted: 2, preset: 16 };
/** The share of codewords that must decode: all but a fifth, or in a sample of five pages, all but two ruined ones. */
const provenShare = (pages: number) => (pages < 20 ? 0.58 : 0.8);

function freshEvidence(pages: ByteSource, { layout, used, preset }: Scored, regions: readonly Stretch[]) {
  const stretches = regions.toSorted((a, b) => b.pageCount - a.pageCount).slice(0, MOST_STRETCHES);
  const count = Math.ceil(EVIDENCE_PAGES / stretches.length);
  const sample = (exclude?: Set<number>): SamplePage[] =>
    stretches.flatMap((stretch) =>
      samplePages(pages, rawPageSize(layout.geometry), { count, exclude, seed: 2, ...stretch }),
    );
  const fresh = sample(new Set(used));
  const evidence = measureEvidence(layout, fresh);
  if (fresh.length >= LEAST_FRESH_PAGES[preset ? 'preset' : 'fitted'] && evidence.written > 0)
    return { evidence, sample: fresh, isFresh: true };
  const all = sample();
  return { evidence: measureEvidence(layout, all), sample: all, isFresh: false };
}

function describeChecksums({ checksums: { holding, failing } }: Scored) {
  return {
    holds:
      holding > 0
        ? [`The content confirms the order of the user data, by ${countOf(holding, 'checksum')}.`]
        : [],
    fails:
      failing > holding
        ? [`The content's checksums speak against it: ${failing} failing, ${holding} holding.`]
        : [],
  };
}

/** `regions` are where its pages lie, and `ranked` is all that its search has scored. */
export function verify(
  source: ByteSource,
  scored: Scored,
  { ranked, holdOut }: { ranked: readonly Scored[]; holdOut: HoldOut },
  regions: readonly Stretch[],
): Verified {
  const { frame, layout, complete, doubtful } = scored;
  const pages = pagesOf(source, frame);
  const { evidence, sample, isFresh } = freshEvidence(pages, scored, regions);
  const rival = ranked.find((other) => exportOtherwise(scored, other));
  const margin = rival && scored.bits.total - rival.bits.total;
  const isClose = margin !== undefined && margin < DECISIVE_BITS;
  const checksums = describeChecksums(scored);

  const isChecked =
    evidence.proven &&
    evidence.score >= provenShare(evidence.pages) &&
    8 * evidence.protectedUserBytes === bitLength(layout.user);
  const isSettled = complete && !doubtful && !isClose && checksums.fails.length === 0;
  const failed = evidence.written - evidence.decoded;
  const blocks = firstPagesOf(frame, holdOut).map((page) => exportedFrom(pages, layout, page));
  const hypothesis = withJoinedTags(scored, blocks, sample);
  return {
    ...hypothesis,
    evidence,
    margin,
    isProven: isChecked && isSettled && (isFresh || scored.preset !== undefined),
    proven: [
      `${layout.code ? describeCode(layout.code) : 'The code'} checks ${evidence.protectedUserBytes} of the ${bitLength(layout.user) / 8} user bytes of a page.`,
      ...hypothesis.proven,
      ...checksums.holds,
    ],
    inferred: [
      ...hypothesis.inferred,
      ...(isClose
        ? ['The content does not settle which bytes are user data, and another candidate reads it otherwise.']
        : []),
    ],
    unexplained: [
      ...(evidence.unexplained.length > 0
        ? [`Bytes ${listRanges(evidence.unexplained)} vary from page to page and have no role.`]
        : []),
      ...(failed > 0 ? [`${failed} of the ${evidence.written} sampled codewords do not decode.`] : []),
      ...checksums.fails,
    ],
    notes: [
      ...hypothesis.notes,
      ...(isFresh
        ? []
        : [
            'The dump has too few written pages to keep some back, so the evidence includes those that were searched.',
          ]),
    ],
  };
}
