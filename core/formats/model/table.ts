/** How a format offers a partition table, and what it is given to find one with. */
import type { Finding } from '../../findings';
import type { Geometry } from '../../layout/model';
import type { Reader } from '../reader';

export interface TableFormat {
  /** Its id in JSON, such as "device-tree". */
  readonly kind: string;
  /** Its heading in a list of tables. */
  readonly title: string;
  /** From 0 to 100. What a running system obeys comes first, then defaults, then what covers only part of a chip. */
  readonly trust: number;
  /** It tells where data lies and not where partitions end, so it agrees with any partition that holds the data. */
  readonly isMeasured?: boolean;
  /** The `generation` after which 0 follows. */
  readonly lastGeneration?: number;
  readonly finders: readonly Finder[];
}

/** It is called wherever one of its signatures starts, or at each page or block. It may throw `Malformed`. */
export interface Finder {
  readonly at: readonly string[] | 'page' | 'block';
  find(cursor: Cursor): Sighting[];
}

/** What a finder can ask about the chip that it searches. */
export interface SearchedChip {
  readonly geometry: Geometry;
  readonly blockCount: number;
  /** Where a partition without a size ends. A remap table may keep the last blocks to itself. */
  readonly usableBlocks: number;
  /** Main bytes, in which tables count. */
  readonly blockSize: number;
  /** Neither bad nor reserved for a bad-block table. */
  isGood(block: number): boolean;
  /** The user data of the block's first page in each of the codings that boot ROMs use for their own tables. */
  bootPages(block: number): Uint8Array[];
}

/** A position in a block's user data. Reading on from it steps over bad blocks, as boot loaders do. */
export interface Cursor {
  readonly chip: SearchedChip;
  readonly block: number;
  readonly offset: number;
  /** Counts from here. A negative offset reaches back, as far as the start of the block. */
  readonly read: Reader;
  /** Counts unpacked bytes towards the finder's allowance, as `read` counts stored ones. */
  readonly charge: (bytes: number) => void;
  moved(by: number): Cursor;
  /** Describes the `length` bytes from here. `checksum` is whether theirs holds, if they have one. */
  place(description: string, length: number, checksum?: boolean): Place;
}

export interface Span {
  readonly startBlock: number;
  /** Inclusive. */
  readonly endBlock: number;
}

export const overlaps = (a: Span, b: Span) => a.startBlock <= b.endBlock && b.startBlock <= a.endBlock;
export const holds = (outer: Span, inner: Span) =>
  outer.startBlock <= inner.startBlock && inner.endBlock <= outer.endBlock;

/** Consecutive good, written blocks that are alike. A block that starts an image is a run of its own. */
export interface WrittenRun extends Span {
  /** The name of the format that each of them starts with, or bears the marks of. */
  readonly format?: string;
  /** The bytes that this image says it has. */
  readonly length?: number;
  /** Their first bytes fail the ECC, so they may belong to anything. */
  readonly isRuined?: boolean;
  /** The `image_seq` of their UBI headers. */
  readonly ubiImage?: number;
  /** They hold UBI's volume table. The copy that an image was built with lies in its first block. */
  readonly volumeTable?: 'as built' | 'other';
}

export interface TableEntry extends Span {
  readonly name: string;
  /** The number by which two tables refer to one partition. */
  readonly id?: number;
  /** The table says that it holds a kernel and a root file system. */
  readonly isFirmware?: boolean;
  readonly readOnly?: boolean;
  /** The protected bytes of each codeword, where the table states them. */
  readonly codewordBytes?: 512 | 516;
}

/** Where a table was read. */
export interface Place {
  /** That of its `TableFormat`. */
  readonly kind: string;
  readonly block: number;
  /** In the chip's main bytes, bad blocks included. */
  readonly offset: number;
  /** Such as "U-Boot environment, device nand0". It may quote the dump, so show it as text. */
  readonly description: string;
  /** `verified` by a checksum; `damaged` if that fails or the bytes are uncorrectable or in a bad block. */
  readonly integrity: 'verified' | 'unchecked' | 'damaged';
  /** Another copy of the same structure is newer. */
  readonly superseded?: boolean;
}

/** One reading of a table. */
export interface Sighting {
  readonly place: Place;
  readonly entries: readonly TableEntry[];
  /** What speaks against it. */
  readonly findings?: readonly Finding[];
  /** In place of its format's, where the place tells how the device uses it. */
  readonly trust?: number;
  /** It is part of a boot loader's built-in environment, which a stored one overrules. */
  readonly isDefault?: boolean;
  /** The flash device that it is for, as the table names it. */
  readonly device?: string;
  /** Rises with each rewrite of a structure that is kept in several copies. */
  readonly generation?: number;
  /** Bytes from `place.offset` on in which a bare string is only this table again. */
  readonly extent?: number;
}
