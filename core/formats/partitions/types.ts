import type { Finding } from '../../findings';
import type { Place, Sighting, TableEntry, WrittenRun } from '../model/table';

/** The name of a format, or "mixed", "erased" or "unknown". */
export type ContentLabel = string;

/** What a search of some blocks found. It is plain data, so shards can run in different threads. */
export interface SearchResult {
  readonly sightings: readonly Sighting[];
  readonly written: readonly WrittenRun[];
}

/** Plain JSON. */
export interface PartitionTable {
  /** That of its most trusted place, as the title is. */
  readonly kind: string;
  readonly title: string;
  /** Every place that gives these same partitions, the most trusted first. */
  readonly places: readonly Place[];
  readonly partitions: readonly (TableEntry & { readonly content: ContentLabel })[];
  /** The content contradicts it, or it is for another chip. It is used only on request. */
  readonly isRejected: boolean;
  /** What speaks against it, and how it conflicts with the best table. */
  readonly findings: readonly Finding[];
}
