import type { PartitionOptions } from '../volume';
import type { HashOptions } from '../hashes';
import type { ExtractedFiles } from './files';
import type { PartitionScan, ScanSummary } from './scan';

export interface ExportOptions extends PartitionOptions, HashOptions {
  /** Names of the partitions to export. All of them if absent or empty. */
  readonly partitions?: readonly string[];
  /** Writes a partition even if the dump cuts it short, or it is strict and has uncorrectable codewords. */
  readonly keepGoing?: boolean;
  /** Searches beyond the ECC's strength where a checksum can confirm the result. True if absent. */
  readonly rescue?: boolean;
  /** Replaces an earlier export. */
  readonly force?: boolean;
  /** Lists every corrected bit. */
  readonly flips?: boolean;
}

export interface ExportedFile {
  /** Its name in the export's folder. */
  readonly file: string;
  readonly size: number;
  /** Null where hashing was switched off. */
  readonly sha256: string | null;
  /** Each page's spare bytes follow its user data. */
  readonly withSpare?: boolean;
}

export interface PartitionExport extends PartitionScan {
  /** Null for a partition that was withheld, because some of its data is lost. */
  readonly output: ExportedFile | null;
}

/** Plain JSON. */
export interface ExportResult extends ScanSummary {
  readonly directory: string;
  readonly partitions: PartitionExport[];
  /** Only from an extraction. */
  readonly files?: ExtractedFiles;
  /** Full paths. */
  readonly reports: { readonly json: string; readonly html: string; readonly csv: string };
  /** Of report.json, which vouches for all else in the folder. */
  readonly reportSha256: string;
}
