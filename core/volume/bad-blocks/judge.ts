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
  tableWarnings(badBlocks: readonly number[]): string[] {
    const { listed } = this;
    const fallback = listed ? 'the other copy is used' : 'only markers count';
    const warnings = this.tableCopies
      .filter(({ bad }) => !bad)
      .map(
        ({ copy, block }) =>
          `The ${copy} bad-block table in block ${block} is uncorrectable, so ${fallback}.`,
      );
    const unlisted = badBlocks.filter((block) => listed && !listed.has(block) && !this.setBad.has(block));
    if (unlisted.length > 0) {
      warnings.push(
        `${unlisted.length} marked block(s), from block ${unlisted[0]} on, are not in the bad-block table. They ` +
          'count as bad, though a system that trusts the table would use them. Set them good if it did.',
      );
    }
    return warnings;
  }

  private isMarked(block: number): boolean {
    const { marker } = this.pages.layout;
    if (!marker) return false;
    const minOnes = this.listed ? Math.min(marker.minOnes, CLEAR_MARKER_MIN_ONES) : marker.minOnes;
    return isMarkedBad(this.pages, { ...marker, minOnes }, block);
  }
}
