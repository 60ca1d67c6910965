/** Files as they are listed: in files.json, by `nandscope files`, and to the window. All of it is plain JSON. */
import type { Entry, FileVerdict } from '../files/types';
import type { Finding } from '../findings';
import type { CodewordPosition } from '../volume';

/** What reading a file's bytes showed. */
export interface Reading {
  readonly verdict: FileVerdict;
  /** Why it is doubtful, or damaged beyond its own bytes. */
  readonly reason?: string;
  /** The uncorrectable codewords behind that reason. */
  readonly codewords?: readonly CodewordPosition[];
  /** Of a file that is sound or was written. Null also where hashing is off. */
  readonly sha256: string | null;
  /** Byte ranges `[start, end)`. */
  readonly damaged: readonly (readonly [start: number, end: number])[];
  /** For each of those ranges, the uncorrectable codewords behind it. A checksum can fail without any. */
  readonly damagedCodewords?: readonly (readonly CodewordPosition[])[];
  /** What was written for it, from the output folder. */
  readonly file: string | null;
}

export interface ListedEntry extends Omit<Entry, 'runs' | 'basis'>, Reading {}

export interface FileSystemFacts {
  readonly partition: string;
  /** The UBI volume that it lies in. */
  readonly volume: string | null;
  readonly type: string;
  /** Tells it from all others, as in "system/userdata". */
  readonly name: string;
  /** Where it starts in its partition, its volume or its container's file. */
  readonly offset: number;
}

export interface ListedFileSystem extends FileSystemFacts {
  /** A folder comes before what it holds, and live entries before past ones. The first is the root. */
  readonly entries: readonly ListedEntry[];
}

export interface VolumeFacts {
  readonly partition: string;
  readonly name: string;
  readonly id: number;
  readonly type: 'static' | 'dynamic';
  readonly size: number;
}

export interface FileCounts {
  /** Live entries of every type, by their verdict. */
  readonly live: Readonly<Record<FileVerdict, number>>;
  readonly deleted: number;
  readonly earlier: number;
}

export interface FileListing {
  readonly fileSystems: readonly ListedFileSystem[];
  readonly volumes: readonly VolumeFacts[];
  readonly counts: FileCounts;
  readonly findings: readonly Finding[];
}

/** An entry, by its indexes in a listing. */
export interface FileAddress {
  readonly fileSystem: number;
  readonly entry: number;
}

/** What a report says of an extraction. The rest is in the file `index`. */
export interface ExtractedFiles {
  readonly index: { readonly file: string; readonly size: number; readonly sha256: string | null };
  readonly fileSystems: readonly (FileSystemFacts & {
    readonly folder: string;
    readonly counts: FileCounts;
  })[];
  readonly volumes: readonly (VolumeFacts & Reading)[];
  readonly counts: FileCounts;
  /** The first of the live entries that are damaged or doubtful. */
  readonly unsound: readonly (Pick<ListedEntry, 'path' | 'verdict' | 'reason' | 'damaged' | 'file'> & {
    readonly fileSystem: string;
  })[];
}

/** A place where a pattern was found. */
export interface Hit {
  readonly partition: string;
  readonly volume: string | null;
  /** These three are null for bytes that belong to no file. */
  readonly fileSystem: string | null;
  readonly path: string | null;
  readonly state: Entry['state'] | null;
  readonly at?: FileAddress;
  /** In the file, or else in the volume, or else in the partition. */
  readonly offset: number;
  readonly length: number;
  /** Of its first byte in the raw dump, or of the start of what was unpacked to give it. Null if it is stored nowhere. */
  readonly dumpOffset: number | null;
  /** The match in its line, cut to a few dozen bytes on each side. */
  readonly text: string;
  /** Some of the matching bytes are damaged. */
  readonly damaged: boolean;
}

export interface GrepResult {
  readonly hits: readonly Hit[];
  readonly findings: readonly Finding[];
}

/** The file that some stored byte belongs to. */
export interface FileOwner extends Pick<Entry, 'path' | 'state'> {
  readonly at: FileAddress;
  readonly fileSystem: string;
  /** In the file. For a byte of a packed unit, that is the unit's start. */
  readonly offset: number;
}
