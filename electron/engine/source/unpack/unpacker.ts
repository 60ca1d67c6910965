import type { Finding } from '../../../../core/findings';
import type { FileNode, PageSizes, SourcePlan } from '../../../../core/input';
import type { TempFile } from '../temp-file';
import type { FileFacts, PrepareOptions } from '../types';

export interface UnpackContext extends PrepareOptions {
  /** The page sizes that the user or the config gives. */
  readonly given: Partial<PageSizes>;
  /** False for a file beside the pages, such as that of their OOB. */
  readonly holdsPages: boolean;
  /** The file to take from an archive. */
  readonly member?: string;
  /** What the layer at hand would be called if it lay on disk. */
  readonly innerName: string;
  /** Of the layers round it. */
  readonly facts: FileFacts;
  temporaryFor(packed: FileNode): TempFile;
  /** Deletes a temporary file whose content has been unpacked further. */
  discard(unpacked: FileNode): void;
  /** Adds the file's name to the finding. */
  report(finding: Finding): void;
}

export interface Unpacked {
  readonly plan: SourcePlan;
  readonly facts: Partial<FileFacts>;
  readonly told?: PageSizes;
  /** The name that an archive gives it. */
  readonly innerName?: string;
}

/**
 * The input steps that cannot read at random. They are known by a file's content, so they have no settings, and
 * they write what they find to a temporary file before the other steps begin.
 */
export interface Unpacker {
  /** Undefined if the file is not of this kind. */
  unpack(file: FileNode, context: UnpackContext): Promise<Unpacked | undefined>;
  /** A phrase for the report, if the file was of this kind. */
  describe(facts: FileFacts): string | undefined;
}
