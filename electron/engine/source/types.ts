import type { CaptureSummary } from '../../../core/capture/types';
import type { Finding } from '../../../core/findings';
import type { DumpSpec, FileNode, Gap, PageSizes, SourcePlan } from '../../../core/input';
import type { ByteSource } from '../../../core/source';
import type { Rescue } from '../../../core/volume';

export interface ClosableSource extends ByteSource {
  close(): void;
}

/** What a report says about one of the dump's files. */
export interface FileFacts {
  /** Absolute, or "-" for standard input. */
  readonly path: string;
  /** "pages", or the role of the setting that names the file. */
  readonly role: string;
  /** As it lies on disk. */
  readonly size: number;
  readonly gzip: boolean;
  /** Other compressors and archives, outermost first. */
  readonly archives?: readonly { readonly type: string; readonly member?: string }[];
  readonly capture?: CaptureSummary;
  /** The form of a listing of plain bytes. */
  readonly listing?: string;
  /** The CRs that a transfer put before each LF. */
  readonly addedReturns?: number;
  /** It holds every byte twice. */
  readonly doubled?: boolean;
}

/** One file of a dump, with its bytes ready to be read. */
export interface UnpackedFile {
  readonly facts: FileFacts;
  readonly original: FileNode;
  readonly plan: SourcePlan;
  /** The page sizes, if the file tells them. */
  readonly told?: PageSizes;
  readonly findings: readonly Finding[];
}

/** A dump ready to be opened. It is plain data. */
export interface Dump {
  readonly plan: SourcePlan;
  readonly size: number;
  readonly files: readonly FileFacts[];
  /** The same files as they were on disk when the dump was opened. */
  readonly originals: readonly FileNode[];
  /** What opens this dump again: absolute paths, and only the settings and page sizes that had an effect. */
  readonly spec: DumpSpec;
  /** Known from a text capture, or from the sizes of a data file and its OOB file. */
  readonly geometry?: PageSizes;
  /** Bytes that no file holds, in ascending order. They read as filler, and must count as lost. */
  readonly gaps: readonly Gap[];
  /** What a job has rescued under its config, in the order of the pages. */
  readonly rescues?: readonly Rescue[];
  readonly findings: readonly Finding[];
}

export interface PreparedDump {
  readonly dump: Dump;
  /** The same files under other settings, which replace all of the first. Nothing is unpacked again. */
  reshape(spec: Omit<DumpSpec, 'paths'>): Dump;
  /** Deletes the temporary files. */
  dispose(): void;
}

export interface PrepareOptions {
  readonly signal?: AbortSignal;
  /** Called only while a file is unpacked, with the bytes of it that have been read. */
  readonly onProgress?: (done: number, total: number) => void;
  readonly maxUnpackedBytes?: number;
}
