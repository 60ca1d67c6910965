import type { Finding } from '../../core/findings';
import type { Config } from '../../core/layout/model';
import type { ExportOptions } from '../../core/results/export';
import type { Progress } from '../../core/results/progress';
import type { ScanUpdate } from '../../core/results/scan';
import type { Input } from './output';

export interface JobOptions {
  /** Once it aborts, the job cleans up and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called a few dozen times a second at most. */
  readonly onProgress?: (progress: Progress) => void;
  /** Hears what is found on the way, and is no part of a result: about a config, the options or a mount. */
  readonly onFinding?: (finding: Finding) => void;
}

export interface ScanOptions extends JobOptions {
  /** Names of the partitions to scan. All of them if absent or empty. */
  readonly partitions?: readonly string[];
  /** Checks the checksums of the content. True if absent, like the next. */
  readonly content?: boolean;
  readonly rescue?: boolean;
  readonly onUpdate?: (update: ScanUpdate) => void;
}

/** A config, and the file that it was read from if it is unchanged since. */
export interface ConfigInput {
  readonly config: Config;
  /** It is never overwritten, and a report records its hash. */
  readonly configFile?: string;
  /** Of a config that was worked out from the dump: what was taken, and what speaks against it. */
  readonly configFindings?: readonly Finding[];
  /** Files that the caller has open besides. They too are never overwritten. */
  readonly openFiles?: readonly Input[];
}

export interface ExportRequest extends ConfigInput, ExportOptions {
  /** Made if it is missing. */
  readonly directory: string;
  /** The report's command, and the options in it. Both paths are resolved. */
  repeat(directory: string, configFile?: string): { arguments: string[]; options: object };
}

export interface ImageRequest extends ConfigInput {
  /** The raw image to write. */
  readonly output: string;
  readonly force?: boolean;
}

/** Without a config, the reads vote bit by bit. */
export interface MergeRequest extends Partial<ConfigInput> {
  readonly output: string;
  /** A CSV file to write too, which says where each codeword came from. */
  readonly sources?: string;
  readonly force?: boolean;
}
