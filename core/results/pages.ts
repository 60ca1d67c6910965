import type { CodewordPosition, PageRange } from '../volume';

/** Consecutive pages. The range is cut to the whole pages that the dump holds. */
export interface RawPages extends PageRange {
  readonly raw: Uint8Array;
}

/** A layout that cannot be decoded gives `corrected` equal to `raw`, no user data, and unchecked verdicts. */
export interface DecodedPages extends RawPages {
  /** Whole raw pages, corrected and descrambled. */
  readonly corrected: Uint8Array;
  /** As long as `raw`, with a 1 for each bit that was repaired. */
  readonly flips: Uint8Array;
  /** As exported: `outputPageSize(layout)` bytes a page. */
  readonly user: Uint8Array;
  /** `verdictsPerPage(layout)` a page. */
  readonly verdicts: Uint16Array;
}

/** One entry per byte of the raw page, taken over written pages. */
export interface ColumnStats {
  /** In bits, from 0 to 8. With few pages it cannot pass log2(pages). */
  readonly entropy: Float32Array;
  /** From 0 to 1. */
  readonly ffShare: Float32Array;
  /** How many written pages were sampled. */
  readonly pages: number;
}

export type Direction = 'forward' | 'backward';

export interface CodewordQuery {
  readonly kind: 'corrected' | 'uncorrectable';
  /** The search starts beside this codeword, so `codeword: -1` takes in the whole page going forward. */
  readonly from: CodewordPosition;
  readonly direction: Direction;
}

export interface DataPosition {
  readonly page: number;
  /** In the page's user data, or in the corrected raw page where the layout has no user data. */
  readonly offset: number;
}

export interface SearchQuery {
  readonly pattern: Uint8Array;
  /** For ASCII letters. */
  readonly ignoreCase?: boolean;
  /** The search starts beside this byte, so `offset: -1` takes in the whole page going forward. */
  readonly from: DataPosition;
  readonly direction: Direction;
}
