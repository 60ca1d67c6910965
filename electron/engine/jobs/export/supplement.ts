import type { Finding } from '../../../../core/findings';
import type { ExtractedFiles } from '../../../../core/results/files';
import type { CodewordPosition } from '../../../../core/volume';
import type { OutputFolder, Publishable } from '../../output/folder';
import type { Dump } from '../../source';

/** What an extraction adds to an export. Both share one folder and one report, and are published together. */
export interface Supplement {
  /** Of the files that it writes beside the export's. */
  readonly names: readonly string[];
  /** The partitions' own images are left out. */
  readonly withoutImages: boolean;
  prepare(folder: OutputFolder): Promise<Supplied>;
}

export interface Supplied {
  /** With whatever was rescued. */
  readonly dump: Dump;
  readonly data: readonly Publishable[];
  readonly files: ExtractedFiles;
  readonly findings: readonly Finding[];
  /** The names of the files that a failed codeword has harmed. */
  filesHitBy(position: CodewordPosition): readonly string[] | undefined;
}
