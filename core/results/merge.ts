import type { Finding } from '../findings';

export interface MergedRead {
  /** Absolute. */
  readonly path: string;
  /** After the dump's form is applied. */
  readonly size: number;
  /** Codewords taken from this read. Where several give the same, the one with the fewest flips counts. */
  readonly supplied: number;
  /** Bits in which it differs from the result, on pages that hold the same content. */
  readonly wrongBits: number;
  /** Pages that hold something else than the first read's, not merely the same with flips. */
  readonly foreignPages: number;
}

/** All 0 without a config. */
export interface MergeCounts {
  readonly fromReads: number;
  /** These two are codewords that no read alone could give. */
  readonly byVote: number;
  readonly byFlipping: number;
  /** Written as the vote, with their errors. */
  readonly lost: number;
  /** They decode to different contents in different reads, with nothing to choose between them. */
  readonly conflicts: number;
  /** Lost or conflicting codewords in bad blocks. They are not among the two above. */
  readonly badBlockFailures: number;
  /** They have no code: they are voted on, and nothing proves them. */
  readonly unchecked: number;
}

/** A codeword that the merge cannot vouch for. Its numbers count from 0. */
export interface MergeFailure {
  readonly kind: 'lost' | 'conflict';
  readonly block: number;
  readonly page: number;
  readonly codeword: number;
  /** Of its first message byte in the merged image. */
  readonly offset: number;
}

/** A data line that flips far more bits than the others, which points at the reader's wiring. */
export interface FlakyLine {
  /** An index into `reads`. */
  readonly read: number;
  /** 0 is I/O0. */
  readonly line: number;
  readonly flips: number;
  /** The median of that read's lines. */
  readonly typicalFlips: number;
}

export const LISTED_MERGE_FAILURES = 1000;

/** Plain JSON. */
export interface MergeResult {
  readonly path: string;
  /** That of the longest read. */
  readonly size: number;
  readonly reads: readonly MergedRead[];
  readonly codewords: MergeCounts;
  /** The first LISTED_MERGE_FAILURES outside bad blocks. */
  readonly failures: readonly MergeFailure[];
  /** How many of all failures lie in a strict partition. */
  readonly strictFailures: number;
  /** Recovered codewords that rest on one correction at the limit of their code, or on flipping. */
  readonly unconfirmed: number;
  /** Bits outside any code on which the reads are evenly split. They are the first read's. */
  readonly tiedBits: number;
  readonly flakyLines: readonly FlakyLine[];
  readonly findings: readonly Finding[];
}
