import type { Finding } from '../findings';
import type { Counts } from '../ecc/verdict';
import type { Rescue } from '../volume';
import type { RecordedOrder } from './block-map';
import type { ChipMap } from './chip-map';
import type { ChecksumCounts } from './content';

export interface Tally extends Counts {
  /** Uncorrectable codewords in bad blocks. They are not among `codewords.uncorrectable`. */
  badBlockFailures: number;
  /** Corrected codewords with as many flips as their code can take. */
  correctedAtLimit: number;
  /** Entry n counts the written codewords that decoded with n flips. It reaches at least to t. */
  histogram: number[];
}

export interface PartitionScan extends Tally {
  readonly name: string;
  readonly layout: string;
  readonly strict: boolean;
  /** The pages of the partition that the dump holds. */
  readonly firstPage: number;
  readonly pageCount: number;
  /** Pages of the partition that lie past the dump's end. They are lost data. */
  readonly missingPages: number;
  /** Such as "BCH-8". Null without a code, like the next two. */
  readonly code: string | null;
  /** The code's t. */
  readonly strength: number | null;
  /** The chance that a codeword which is damaged beyond repair passes as good, for the weakest codeword. */
  readonly falseAcceptOdds: number | null;
  /** Absent where the content was not checked, like the summary's. */
  readonly checksums?: ChecksumCounts;
  /** Block numbers in the dump. */
  readonly badBlocks: number[];
  /** Blocks set aside for an on-flash bad-block table. */
  readonly reservedBlocks: number[];
  /** The order in which its blocks were read, unless that is simply the dump's. */
  readonly blockMap?: RecordedOrder;
}

/** Plain JSON. */
export interface ScanSummary {
  readonly partitions: PartitionScan[];
  /** Each page counts once. One that lies in several partitions counts as its owner reads it. */
  readonly totals: Tally;
  readonly checksums?: ChecksumCounts;
  readonly findings: Finding[];
}

export interface ScanResult extends ScanSummary {
  /** The whole dump, in the blocks of the first partition's layout. */
  readonly map: ChipMap;
  /** What was rescued, for a view of the pages to agree with the counts. */
  readonly rescues?: readonly Rescue[];
}

/** What a running scan has found so far. */
export interface ScanUpdate {
  /** The first update holds the whole map, all pending or uncovered. Draw later ones in with `overlayChipMap`. */
  readonly blocks: ChipMap;
  readonly totals: Tally;
}

/** Counts from a sample of pages, scaled up to the size of each partition. */
export interface Estimate {
  readonly partitions: (Tally & { readonly name: string })[];
  readonly totals: Tally;
  readonly sampledPages: number;
  readonly totalPages: number;
}
