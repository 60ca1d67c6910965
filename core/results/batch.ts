import type { Finding, Verdict } from '../findings';

/** One dump of a batch. Plain JSON. The figures are null after an error. */
export interface BatchRow {
  /** From the batch's folder. */
  readonly dump: string;
  readonly folder: string;
  /** `error`: it could not be read, or its folder not be written. `pending`: the batch was stopped before its end. */
  readonly verdict: Verdict | 'error' | 'pending';
  /** The exit status that `extract` would have given. */
  readonly status: number | null;
  readonly sha256: string | null;
  readonly partitions: number | null;
  readonly correctedBits: number | null;
  readonly uncorrectable: number | null;
  /** Live entries, and those of them that are damaged or doubtful. */
  readonly files: number | null;
  readonly unsoundFiles: number | null;
  /** The error, or the first fault. */
  readonly message: string | null;
  readonly reportSha256: string | null;
  /** Stands for the config and the options, so that a later run can tell whether they are the same. */
  readonly settings: string;
}

export interface BatchResult {
  readonly directory: string;
  /** `resumed`: an earlier run has done it. */
  readonly dumps: (BatchRow & { readonly resumed: boolean })[];
  readonly findings: Finding[];
}
