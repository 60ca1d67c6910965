/**
 * A case is an examiner's record of the work on one dump. Times and names live here and nowhere else, so that
 * reports stay reproducible. It is plain data. Its paths are absolute, and only its file holds them as relative ones.
 */
import type { Verdict } from '../findings';
import type { DumpSpec } from '../input';
import type { AcquisitionCheck, Digests } from '../hashes';

export const CASE_EXTENSION = '.nandcase';

export const namesCase = (path: string) => path.toLowerCase().endsWith(CASE_EXTENSION);

export interface EvidenceFile extends Digests {
  readonly path: string;
  readonly size: number;
}

export interface Evidence {
  /** The files, and how they fit together. The rest of the form is the config's. */
  readonly dump: DumpSpec;
  readonly files: readonly EvidenceFile[];
  readonly acquisition: readonly AcquisitionCheck[];
  /** When the hashes were taken. Every time is in ISO 8601, in UTC. */
  readonly time: string;
}

export interface CaseConfig {
  /** TOML, with its comments. It need not be valid yet. */
  readonly text: string;
  /** By the names that the text gives them. */
  readonly keyFiles: Readonly<Record<string, Uint8Array>>;
}

export interface Bookmark {
  /** In the raw pages, so that it stays in place under any layout. */
  readonly dumpOffset: number;
  readonly length?: number;
  readonly label: string;
  readonly time: string;
}

export type StepOption = string | number | boolean | readonly (string | number)[];

export interface Step {
  readonly time: string;
  readonly examiner: string;
  /** The name of an operation, such as "export". */
  readonly operation: string;
  readonly options: Readonly<Record<string, StepOption>>;
  readonly verdict: Verdict;
  /** The counts of the result, and then its warnings and faults, as sentences. */
  readonly results: readonly string[];
  /** The image that it wrote, or the report.json that vouches for a folder. */
  readonly output?: { readonly path: string; readonly sha256: string | null };
}

export interface Case {
  readonly number: string;
  readonly examiner: string;
  readonly notes: string;
  /** The first save fills it in from the open dump. */
  readonly evidence?: Evidence;
  readonly config?: CaseConfig;
  readonly bookmarks: readonly Bookmark[];
  /** The oldest first. */
  readonly steps: readonly Step[];
}

export const EMPTY_CASE: Case = { number: '', examiner: '', notes: '', bookmarks: [], steps: [] };

/** A case as its file has it. */
export type SavedCase = Case & { readonly evidence: Evidence };
