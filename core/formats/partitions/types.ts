export type ContentLabel =
  | 'UBI'
  | 'UBIFS'
  | 'JFFS2'
  | 'SquashFS'
  | 'CramFS'
  | 'YAFFS2'
  | 'ext'
  | 'FAT'
  | 'uImage'
  | 'FIT'
  | 'zImage'
  | 'Android boot image'
  | 'device tree'
  | 'U-Boot environment'
  | 'MIBIB'
  | 'QNX IFS'
  | 'FCB'
  | 'ELF'
  | 'gzip'
  | 'xz'
  | 'tar'
  | 'mixed'
  | 'erased'
  | 'unknown';

export type TableKind = 'mibib' | 'environment' | 'qnx' | 'device-tree' | 'mtdparts' | 'fcb' | 'ubi';

export interface TableEntry {
  readonly name: string;
  readonly startBlock: number;
  /** Inclusive. */
  readonly endBlock: number;
  readonly readOnly?: boolean;
  /** The protected bytes of each codeword, where the table states them. */
  readonly codewordBytes?: 512 | 516;
}

/** Where a table was read. */
export interface Place {
  readonly kind: TableKind;
  readonly block: number;
  /** In the chip's main bytes, bad blocks included. */
  readonly offset: number;
  /** Such as "U-Boot environment, device nand0". It may quote the dump, so show it as text. */
  readonly description: string;
  /** `verified` by a checksum; `damaged` if that fails or the page is uncorrectable or in a bad block. */
  readonly integrity: 'verified' | 'unchecked' | 'damaged';
  /** Another copy of the same structure is newer. */
  readonly superseded?: boolean;
}

/** One reading of a table. */
export interface Sighting {
  readonly place: Place;
  readonly entries: readonly TableEntry[];
  readonly notes: readonly string[];
  /** The flash device that it is for, as the table names it. */
  readonly device?: string;
  /** Rises with each rewrite of a structure that is kept in several copies. */
  readonly generation?: number;
  /** Bytes from `place.offset` on in which a bare string is only this table again. */
  readonly extent?: number;
}

/** Consecutive written blocks: those of one UBI image, or those that are not UBI. */
export interface WrittenRun {
  readonly startBlock: number;
  readonly endBlock: number;
  readonly ubiImage?: number;
}

/** What a search of some blocks found. It is plain data, so shards can run in different threads. */
export interface Findings {
  readonly sightings: readonly Sighting[];
  readonly written: readonly WrittenRun[];
}

/** Plain JSON. */
export interface PartitionTable {
  /** That of its most trusted place. */
  readonly kind: TableKind;
  /** Every place that gives these same partitions, the most trusted first. */
  readonly places: readonly Place[];
  readonly partitions: readonly (TableEntry & { readonly content: ContentLabel })[];
  /** Whole sentences on what speaks against it, and on how it conflicts with the best table. */
  readonly notes: readonly string[];
}
