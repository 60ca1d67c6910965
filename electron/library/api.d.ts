/** nandscope as a library. docs/library.md is its manual. All that is declared here stays in later releases. */
import type { Readable } from 'node:stream';

/** Bad input or a failing disk. The message names the cause. */
export declare class InputError extends Error {}

/** The work cannot go on for what was found in the dump, as when no layout explains it. */
export declare class FaultError extends Error {
  readonly findings: readonly Finding[];
}

export interface Finding {
  readonly kind: string;
  readonly code: string;
  readonly severity: 'hint' | 'note' | 'warning' | 'fault';
  readonly place: {
    file?: string;
    layout?: string;
    partition?: string;
    volume?: string;
    block?: number;
    page?: number;
  };
  readonly facts: object;
  /** For people. Its wording may change. */
  readonly message: string;
}

/** What every result has. */
export interface Outcome {
  /** 0 if nothing known speaks against the result, as on the command line. */
  readonly status: 0 | 1;
  readonly verdict: string;
  readonly findings: readonly Finding[];
}

export interface Progress {
  readonly stage: string;
  readonly done: number;
  readonly total: number;
  readonly unit: 'bytes' | 'steps';
}

export interface JobOptions {
  /** Once it aborts, the call cleans up and rejects with its reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Geometry {
  readonly pageSize: number;
  readonly oobSize: number;
  readonly pagesPerBlock: number;
}

export interface ConfigText {
  readonly toml: string;
  /** The scrambler keys that it names, by their file names. */
  readonly keyFiles?: Readonly<Record<string, Uint8Array>>;
}

/** A preset of your own. Sizes that `openDump` is not given are worked out from the dump. */
export type Preset = (geometry: Geometry) => ConfigText;

/** Each is the command line's option of that name. */
export interface OpenOptions extends JobOptions, Partial<Geometry> {
  /** A TOML file's path, a built-in preset's name, a config or a preset. Without it, the config is detected. */
  readonly config?: string | ConfigText | Preset;
  readonly ecc?: string;
  readonly variant?: string;
  readonly skip?: number;
  readonly swap?: 16 | 32;
  readonly oobFile?: string;
  readonly threads?: number;
}

export interface Dump {
  /** In bytes, once it is unpacked. */
  readonly size: number;
  /** Cancels what is running, stops the workers and deletes what was unpacked. */
  close(): Promise<void>;
}

export interface ReadOptions extends JobOptions {
  /** All if absent. */
  readonly partitions?: readonly string[];
  readonly rescue?: boolean;
}

export interface FileOptions extends ReadOptions {
  readonly badBlocks?: 'auto' | 'keep' | 'skip';
  readonly deleted?: boolean;
}

export interface ExtractOptions extends FileOptions {
  readonly directory: string;
  readonly keepGoing?: boolean;
  readonly force?: boolean;
  readonly only?: readonly string[];
}

export interface Detection extends Outcome {
  /** Best first. */
  readonly candidates: readonly {
    readonly title: string;
    readonly confidence: 'proven' | 'likely' | 'unchecked';
    readonly config: ConfigText;
  }[];
}

export interface Counts {
  readonly codewords: {
    readonly [Kind in 'clean' | 'corrected' | 'erased' | 'uncorrectable' | 'unchecked']: number;
  } & { readonly rescued?: number };
  readonly correctedBits: number;
}

export interface Scan extends Outcome {
  readonly partitions: readonly (Counts & { readonly name: string; readonly badBlocks: readonly number[] })[];
  readonly totals: Counts;
  readonly checksums?: { readonly held: number; readonly failed: number; readonly traces: number };
}

export type FileVerdict = 'intact' | 'corrected' | 'rescued' | 'unchecked' | 'doubtful' | 'damaged';

/** As in files.json, whose other fields it has too. */
export interface Entry {
  readonly path: string;
  readonly type: 'file' | 'dir' | 'symlink' | 'char' | 'block' | 'fifo' | 'socket';
  readonly state: 'live' | 'deleted' | 'earlier';
  readonly verdict: FileVerdict;
  readonly size: number;
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
  readonly mtime: number;
  readonly target?: string;
  readonly sha256: string | null;
  readonly damaged: readonly (readonly [start: number, end: number])[];
}

export interface FileSystem {
  /** As in "system/userdata". */
  readonly name: string;
  readonly partition: string;
  readonly volume: string | null;
  readonly type: string;
}

export interface FileCounts {
  readonly live: Readonly<Record<FileVerdict, number>>;
  readonly deleted: number;
  readonly earlier: number;
}

export interface Listing extends Outcome {
  readonly fileSystems: readonly (FileSystem & { readonly entries: readonly Entry[] })[];
  readonly counts: FileCounts;
}

export interface Extraction extends Scan {
  readonly directory: string;
  readonly files: {
    readonly fileSystems: readonly (FileSystem & { readonly folder: string })[];
    readonly counts: FileCounts;
  };
}

export interface StreamOptions extends JobOptions {
  readonly badBlocks?: FileOptions['badBlocks'];
  /** Gives damaged data too. Otherwise the stream fails with a `FaultError`. */
  readonly keepGoing?: boolean;
}

/** Several paths are the pieces of one dump. */
export declare function openDump(paths: string | readonly string[], options?: OpenOptions): Promise<Dump>;

export declare function detect(dump: Dump, options?: JobOptions): Promise<Detection>;

export declare function scan(
  dump: Dump,
  options?: ReadOptions & { readonly content?: boolean },
): Promise<Scan>;

export declare function extract(dump: Dump, options: ExtractOptions): Promise<Extraction>;

export declare function listFiles(dump: Dump, options?: FileOptions): Promise<Listing>;

export declare function readPartition(dump: Dump, name: string, options?: StreamOptions): Readable;

/** `path` is as for `nandscope cat`. */
export declare function readFile(
  dump: Dump,
  path: string,
  options?: StreamOptions & { readonly deleted?: boolean },
): Readable;
