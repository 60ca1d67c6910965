/** What a survey leaves, so that any worker can then read any file. */
import type { Entry } from '../../../../core/files/types';
import type { Finding } from '../../../../core/findings';
import type { FileSystemFacts, VolumeFacts } from '../../../../core/results/files';
import type { VolumePlan } from '../../../../core/volume';
import type { OnChip } from '../context';
import type { Parcel } from '../parcel';

export type EntryFacts = Omit<Entry, 'runs' | 'basis'>;

export interface Content extends Pick<Entry, 'runs' | 'size' | 'basis' | 'mode' | 'mtime'> {
  /** The index of an earlier entry that is the same file under another name. Its reading holds for this one too. */
  readonly sameAs?: number;
}

/** Entries that one task reads. */
export interface Batch {
  readonly first: number;
  readonly count: number;
  readonly bytes: number;
  /** As many bytes take about as long to decode. */
  readonly effort: number;
  readonly contents: Parcel<Content[]>;
}

/** Bytes that lie in a partition, or in something inside it. */
export interface Stored {
  readonly chip: OnChip;
  readonly plan: Parcel<VolumePlan>;
}

export interface Shelf {
  /** The names of the folders that it is extracted to. They are not yet safe as paths. */
  readonly folder: readonly string[];
  readonly stored: Stored;
  readonly batches: readonly Batch[];
}

export interface SurveyedSystem extends Shelf {
  readonly facts: FileSystemFacts;
  readonly entries: readonly EntryFacts[];
  /** By the index of each entry that has a `sameAs`. */
  readonly aliases: ReadonlyMap<number, number>;
}

/** Its one batch holds its image. */
export interface SurveyedVolume extends Shelf {
  readonly facts: VolumeFacts;
}

export interface Surveyed {
  readonly fileSystems: readonly SurveyedSystem[];
  readonly volumes: readonly SurveyedVolume[];
  readonly findings: readonly Finding[];
}

export interface FileInBatch {
  readonly stored: Stored;
  readonly batch: Batch;
  /** In the file system. */
  readonly entry: number;
}
