import type { Volume } from '../../volume';
import type { Checksums } from './checksum';
import type { FileSystem, InnerVolumes, ReadOptions } from './files';
import type { TableFormat } from './table';

/** `bytes` has one character for each byte. */
export interface Magic {
  readonly offset: number;
  readonly bytes: string;
}

/** Any one of `alternatives`, at `offset`. */
export function magicsAt(offset: number, ...alternatives: string[]): Magic[] {
  return alternatives.map((bytes) => ({ offset, bytes }));
}

/**
 * All that nandscope knows of one format: a kind of content, a partition table, or both. Each is one file or folder
 * in `known`, which starts with its references and limits, and one line in `known/index.ts`.
 *
 * Content is recognised if it has one of the `magics` and passes `confirm`. A format may give either or both.
 * No member has to check lengths: a read past the end throws `Malformed`, which callers take for "not this format".
 */
export interface Format {
  /** The label of a partition that holds it. */
  readonly name: string;
  readonly magics?: readonly Magic[];
  /** `head` is the first erase block of `volume`, already read. */
  confirm?(head: Uint8Array, volume: Volume): boolean;
  /** A flash file system has no first block, so it is looked for in later ones too. This says which bear its marks. */
  readonly marks?: 'every block' | 'some blocks';
  /** Whether it has claimed an erased block, by the stored spare bytes of the block's first page. */
  claimsErasedBlock?(spare: Uint8Array): boolean;
  /** It stores files as they are, so a header at the start of a later block may be a file's. */
  readonly storesPlainFiles?: boolean;
  /** A boot ROM reads it in a coding of its own, whatever the layout of the chip. */
  readonly hasBootCoding?: boolean;
  /** Four or more bytes that often open a page of it, beside its `magics`. They show detection where data starts. */
  readonly pageSignatures?: readonly string[];
  /** Reads the file system or container that `volume` starts with. Other content may follow it. */
  files?(volume: Volume, options: ReadOptions): FileSystem;
  volumes?(volume: Volume): InnerVolumes;
  /** For a disk's own partition table: where content is due. */
  contentStarts?(volume: Volume): number[];
  /** How many bytes the image that `volume` starts with says it has. They may be more than `volume` holds. */
  statedLength?(volume: Volume): number | undefined;
  /** What a partition that holds it is called where no table names it, if not by `name`. */
  readonly partitionName?: string;
  readonly checksums?: Checksums;
  /** Its usual tools want each page's spare after its data, unless that spare is blank. */
  readonly needsSpare?: boolean;
  /** Present if it tells a chip's partitions. */
  readonly table?: TableFormat;
}
