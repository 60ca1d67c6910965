import { finding, type Finding } from '../../findings';
import type { BlockOverrides } from '../../layout/model';
import type { PageReader } from '../page-reader';
import { isMarkedBad } from './marker';
import { findTableCopies, type TableCopy } from './table';

/** Against a table that calls a block good, only a marker with most of its bits cleared counts. */
const CLEAR_MARKER_MIN_ONES = 4;

/** `reserved` is set aside for an on-flash table. Skipping drops all but `good`. */
export type BlockStatus = 'good' | 'bad' | 'reserved';

/** Tells the status of any block on demand, at the cost of reading its marker. */
export class BlockJudge {
  /** The copies of the on-flash table that were found, the one in use first. */
  readonly tableCopies: readonly TableCopy[];
  private readonly listed: ReadonlySet<number> | undefined;
  private readonly firstReserved: number;
  private readonly setBad: ReadonlySet<number>;
  private readonly setGood: ReadonlySet<number>;

  constructor(
    private readonly pages: PageReader,
    overrides?: BlockOverrides,
  ) {
    const rule = pages.layout.badBlockTable;
    this.tableCopies = rule ? findTableCopies(pages, rule) : [];
    const inUse = this.tableCopies.at(0);
    this.listed = inUse?.bad ? new Set(inUse.bad) : undefined;
    this.firstReserved = rule && inUse ? pages.blockCount - rule.blocks : Infinity;
    this.setBad = new Set(overrides?.bad);
    this.setGood = new Set(overrides?.good);
  }

  status(block: number): BlockStatus {
    if (this.setBad.has(block)) return 'bad';
    if (this.setGood.has(block)) return 'good';
    if (this.listed?.has(block) || this.isMarked(block)) return 'bad';
    return block >= this.firstReserved ? 'reserved' : 'good';
  }

  /** What the user should know about the on-flash table, given the blocks that were found bad. */
  tableFindings(badBlocks: readonly number[]): Finding[] {
    const { listed } = this;
    const hasOtherCopy = listed !== undefined;
    const findings = this.tableCopies
      .filter(({ bad }) => !bad)
      .map(({ copy, block }) => finding('unreadable-bad-block-table', { copy, hasOtherCopy }, { block }));
    const unlisted = badBlocks.filter((block) => listed && !listed.has(block) && !this.setBad.has(block));
    if (unlisted.length > 0) {
      findings.push(finding('unlisted-bad-blocks', { count: unlisted.length }, { block: unlisted[0] }));
    }
    return findings;
  }

  private isMarked(block: number): boolean {
    const { marker } = this.pages.layout;
    if (!marker) return false;
    const minOnes = this.listed ? Math.min(marker.minOnes, CLEAR_MARKER_MIN_ONES) : marker.minOnes;
    return isMarkedBad(this.pages, { ...marker, minOnes }, block);
  }
}
