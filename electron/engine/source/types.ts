import type { CaptureIndex, CaptureSummary, Gap } from '../../../core/capture/types';
import type { DumpForm, Geometry } from '../../../core/layout/model';
import type { ByteSource } from '../../../core/source';

export type PageSizes = Pick<Geometry, 'pageSize' | 'oobSize'>;

/** How a dump's files fit together. It can change without the files being prepared again. */
export interface DumpShape extends DumpForm {
  /** How several files follow each other: end to end (the default), or a page from each in turn. */
  readonly join?: 'concat' | 'interleave';
  /** Needed to interleave files or to add an OOB file. */
  readonly geometry?: Partial<PageSizes>;
}

/** A dump as the user gave it. */
export interface DumpSpec extends DumpShape {
  readonly paths: readonly string[];
  readonly oobFile?: string;
}

/** A file as it was when first seen. Reading it fails once it differs. */
export interface FileNode {
  readonly kind: 'file';
  readonly size: number;
  readonly path: string;
  /** The file that messages name: `path`, or the one that it was unpacked from. */
  readonly name: string;
  /** The same for every name of the file. */
  readonly identity: string;
  /** In nanoseconds, as is `touched`. */
  readonly modified: bigint;
  /** The time of its last change of status. Every write sets it, and unlike `modified` it cannot be put back. */
  readonly touched: bigint;
}

/** The tree of sources that spells out a dump. It is plain data, so any thread can open it. */
export type SourcePlan =
  | FileNode
  | {
      readonly kind: 'capture';
      readonly size: number;
      readonly pages: FileNode;
      readonly index: CaptureIndex;
    }
  | { readonly kind: 'slice'; readonly size: number; readonly of: SourcePlan; readonly start: number }
  | { readonly kind: 'swap'; readonly size: number; readonly of: SourcePlan; readonly bits: 16 | 32 }
  | { readonly kind: 'concat'; readonly size: number; readonly parts: readonly SourcePlan[] }
  | {
      readonly kind: 'interleave';
      readonly size: number;
      readonly parts: readonly SourcePlan[];
      /** How many bytes each part gives in its turn. */
      readonly turns: readonly number[];
    };

export interface ClosableSource extends ByteSource {
  close(): void;
}

/** What a report says about one of the dump's files. */
export interface FileFacts {
  /** Absolute. */
  readonly path: string;
  readonly role: 'pages' | 'oob';
  /** As it lies on disk. */
  readonly size: number;
  readonly gzip: boolean;
  readonly capture?: CaptureSummary;
}

/** One file of a dump, with its bytes ready to be read. */
export interface UnpackedFile {
  readonly facts: FileFacts;
  readonly original: FileNode;
  readonly plan: SourcePlan;
  readonly warnings: readonly string[];
}

/** A dump ready to be opened. It is plain data. */
export interface Dump {
  readonly plan: SourcePlan;
  readonly size: number;
  readonly files: readonly FileFacts[];
  /** The same files as they were on disk when the dump was opened. */
  readonly originals: readonly FileNode[];
  /** The shape that was applied, with only the keys that had an effect. */
  readonly shape: DumpShape;
  /** Known from a text capture, or from the sizes of a data file and its OOB file. */
  readonly geometry?: PageSizes;
  /** Bytes that a text capture lacks, in ascending order. They read as filler, and must count as lost. */
  readonly gaps: readonly Gap[];
  readonly warnings: readonly string[];
}

export interface PreparedDump {
  readonly dump: Dump;
  /** The same files in another shape, which replaces the whole of the first. Nothing is unpacked again. */
  reshape(shape: DumpShape): Dump;
  /** Deletes the temporary files. */
  dispose(): void;
}

export interface PrepareOptions {
  readonly signal?: AbortSignal;
  /** Called only while a file is unpacked, with the bytes of it that have been read. */
  readonly onProgress?: (done: number, total: number) => void;
  readonly maxUnpackedBytes?: number;
}
