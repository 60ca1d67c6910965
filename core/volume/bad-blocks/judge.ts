import { finding, type Finding } from '../../findings';
import type { BlockOverrides } from '../../layout/model';
import type { PageReader } from '../page-reader';
import { isWrittenRound } from './content';
import { doubtMarker, type MarkerDoubt } from './credibility';
import { findDies, type Die } from './dies';
import { BLANK_MARK_ONES, CLEAR_MARK_ONES, isMarkedBad } from './marker';

/** `reserved` is set aside for an on-flash table. Skipping drops all but `good`. */
export type BlockStatus = 'good' | 'bad' | 'reserved';

/** Tells the status of any block on demand, at the cost of reading its marker. */
export class BlockJudge {
  private readonly dies: readonly Die[];
  private readonly setBad: ReadonlySet<number>;
  private readonly setGood: ReadonlySet<number>;
  private readonly doubts = new Map<number, MarkerDoubt | undefined>();

  constructor(
    private readonly pages: PageReader,
    overrides?: BlockOverrides,
    diesOf = findDies,
  ) {
    const rule = pages.layout.badBlockTable;
    this.dies = rule ? diesOf(pages, rule) : [];
    this.setBad = new Set(overrides?.bad);
    this.setGood = new Set(overrides?.good);
  }

  status(block: number): BlockStatus {
    if (this.setBad.has(block)) return 'bad';
    if (this.setGood.has(block)) return 'good';
    const die = this.dieOf(block);
    if (die?.copies.some((copy) => copy.block === block)) return 'reserved';
    if (die?.listed?.has(block) || (this.isMarked(block, die) && this.isCredible(block))) return 'bad';
    return die && block >= die.firstReserved ? 'reserved' : 'good';
  }

  /** Why a block whose status was asked for is not bad in spite of its marker. */
  doubt(block: number): MarkerDoubt | undefined {
    return this.doubts.get(block);
  }

  /** What the user should know about the on-flash tables, given the blocks that were found bad. */
  tableFindings(badBlocks: readonly number[]): Finding[] {
    const findings = this.dies.flatMap(dieFindings);
    const unlisted = badBlocks.filter(
      (block) => this.dieOf(block)?.listed?.has(block) === false && !this.setBad.has(block),
    );
    if (unlisted.length > 0) {
      findings.push(finding('unlisted-bad-blocks', { count: unlisted.length }, { block: unlisted[0] }));
    }
    return findings;
  }

  private dieOf(block: number): Die | undefined {
    return this.dies.find(({ start, end }) => block >= start && block < end);
  }

  private isCredible(block: number): boolean {
    const { marker } = this.pages.layout;
    if (!this.doubts.has(block)) this.doubts.set(block, marker && doubtMarker(this.pages, marker, block));
    return !this.doubt(block);
  }

  private isMarked(block: number, die: Die | undefined): boolean {
    const { marker } = this.pages.layout;
    if (!marker) return false;
    const hasFewerOnes = (minOnes: number) => isMarkedBad(this.pages, { ...marker, minOnes }, block);
    // Against a table that calls a block good, only a clear mark counts.
    if (die?.listed) return hasFewerOnes(Math.min(marker.minOnes, CLEAR_MARK_ONES));
    // To Linux any zero bit is a mark. What the layout lets pass as a flip was one if the data avoids the block.
    return (
      hasFewerOnes(BLANK_MARK_ONES) && (hasFewerOnes(marker.minOnes) || isWrittenRound(this.pages, block))
    );
  }
}

function dieFindings({ copies, listed, start, end, isGuessed }: Die): Finding[] {
  const findings = copies
    .filter(({ entries }) => !entries)
    .map(({ copy, block }) =>
      finding('unreadable-bad-block-table', { copy, hasOtherCopy: !!listed }, { block }),
    );
  const [facts, place] = [{ dieBlocks: end - start, missingBlocks: -start }, { block: copies[0].block }];
  if (isGuessed) findings.push(finding('unplaced-bad-block-table', facts, place));
  else if (start < 0 && copies[0].entries?.length) findings.push(finding('part-of-chip', facts, place));
  return findings;
}
