/**
 * A plan is the tree of input steps that spells out a dump, with files as its leaves. It is plain data, so any
 * thread can open it. A data file with a header and an OOB file give:
 *
 *   oob-file ─┬─ trim ── file
 *             └─ file
 */

export interface PageSizes {
  readonly pageSize: number;
  readonly oobSize: number;
}

/** Bytes `[start, end)` of a dump whose values are not known. */
export interface Gap {
  readonly start: number;
  readonly end: number;
}

/** A file as it was when first seen. Reading it fails once it differs. */
export interface FileNode {
  readonly kind: 'file';
  readonly size: number;
  readonly path: string;
  /** What messages call it. */
  readonly name: string;
  /** The same for every name of the file. */
  readonly identity: string;
  /** In nanoseconds, as is `touched`. */
  readonly modified: bigint;
  /** The time of its last change of status. Every write sets it, and unlike `modified` it cannot be put back. */
  readonly touched: bigint;
  /** For a temporary file, the path of the user's file whose content it holds. */
  readonly unpackedFrom?: string;
}

/** The work of one step. Each kind adds its own parameters. */
export interface StepNode {
  readonly kind: string;
  readonly size: number;
  readonly inputs: readonly SourcePlan[];
  /** The step gives bytes that none of its inputs holds. */
  readonly incomplete?: boolean;
}

export type SourcePlan = FileNode | StepNode;

export function isFile(plan: SourcePlan): plan is FileNode {
  return plan.kind === 'file';
}

/** Consecutive bytes of a dump that have one origin. */
export type FileRun =
  | { readonly kind: 'lost'; readonly length: number }
  | {
      /** `offset` counts in the file itself if the bytes are copied, and else in what was unpacked from it. */
      readonly kind: 'copied' | 'unpacked';
      readonly length: number;
      readonly file: string;
      readonly offset: number;
      /** The run is whole words of this many bits, and the file holds the bytes of each in reverse. */
      readonly swap?: number;
    };
