/** The shape of report.json. Its fields are a promise: add to them, and change none without a new version. */
import type { Verdict, WordedFinding } from '../../../core/findings';
import type { Geometry } from '../../../core/layout/model';
import type { BlockHealth } from '../../../core/results/chip-map';
import type { ChecksumCounts } from '../../../core/results/content';
import type { BadBlockPolicy, Rescue } from '../../../core/volume';
import type { AcquisitionCheck, Digests } from '../../../core/hashes';
import type { ExportedFile, PartitionExport } from '../../../core/results/export';
import type { ExtractedFiles } from '../../../core/results/files';
import type { Tally } from '../../../core/results/scan';
import type { DumpSpec, FileFacts } from '../source';
import type { Shell } from './command';

export const REPORT_FORMAT_VERSION = 1;

export type ReportedPartition = PartitionExport & { readonly geometry: Geometry };

/** All of report.json but its last field, `uncorrectable`. Paths count from its folder. Release 0.1 wrote full ones. */
export interface Report {
  readonly formatVersion: typeof REPORT_FORMAT_VERSION;
  readonly tool: 'nandscope';
  readonly version: string;
  /** Of the build. Release 0.1 has none of the optional fields. */
  readonly commit?: string | null;
  /** Repeats the run, from the folder that holds the export. */
  readonly command: string;
  /** The one that `command` is quoted for. */
  readonly shell?: Shell;
  /** The same, as the arguments of `nandscope`. */
  readonly arguments: readonly string[];
  readonly dump: {
    /** After the form is applied. */
    readonly size: number;
    readonly form: Omit<DumpSpec, 'paths'>;
    readonly files: readonly (FileFacts & Digests)[];
    readonly acquisition?: readonly AcquisitionCheck[];
  };
  readonly config: {
    /** The file that it was read from, or null for a preset or an unsaved config. */
    readonly path: string | null;
    /** Of that file, or else of `text`. */
    readonly sha256: string;
    /** In full, as it was used. */
    readonly text: string;
    /** The copy of `text` in the export, and its key files. */
    readonly files: readonly { readonly file: string; readonly sha256: string }[];
  };
  readonly options: {
    readonly badBlocks: BadBlockPolicy;
    readonly withSpare: boolean;
    readonly keepGoing: boolean;
    readonly hash: boolean;
    /** The rest are there only if they were given. */
    readonly partitions?: readonly string[];
    readonly deleted?: boolean;
    readonly rescue?: boolean;
    readonly only?: readonly string[];
  };
  readonly partitions: readonly ReportedPartition[];
  /** Only from `extract`. */
  readonly files?: ExtractedFiles;
  readonly totals: Tally;
  readonly checksums?: ChecksumCounts;
  /** The flips that were undone beyond the ECC, if any. */
  readonly rescues?: readonly Rescue[];
  readonly verdict: Verdict;
  readonly warnings: readonly WordedFinding[];
  readonly chipMap: {
    readonly rawBlockSize: number;
    readonly legend: Readonly<Record<string, BlockHealth>>;
    /** One letter of the legend for each block. */
    readonly blocks: string;
  };
  /** The other files of the report. */
  readonly records?: readonly ExportedFile[];
  /** Only where `uncorrectable` is cut short. */
  readonly uncorrectableList?: {
    readonly truncated: true;
    readonly listed: number;
    readonly total: number;
    /** The file that has them all, one on each line. */
    readonly whole: ExportedFile;
  };
}

export interface FailedCodeword {
  readonly partition: string;
  /** These three count from 0. */
  readonly block: number;
  readonly page: number;
  readonly codeword: number;
  readonly dumpOffset: number;
  /** Null, with a length of 0, if none of its bytes is exported. */
  readonly outputOffset: number | null;
  /** From its first to its last byte in the output. */
  readonly outputLength: number;
  readonly inBadBlock: boolean;
  /** From `extract`: the files that it has harmed, each as its file system's name and its path. */
  readonly files?: readonly string[];
}

export const HEALTH_LETTERS: Readonly<Record<BlockHealth, string>> = {
  uncovered: '-',
  pending: '?',
  unchecked: 'u',
  erased: '.',
  clean: 'o',
  corrected: 'c',
  worn: 'w',
  reserved: 'R',
  failed: 'X',
  bad: 'B',
};
