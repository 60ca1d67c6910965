import type { ExportOptions } from './export';

/** They mean what they mean for an export, and a mounted file holds the bytes that the export would. */
export type MountOptions = Pick<ExportOptions, 'partitions' | 'badBlocks' | 'withSpare' | 'keepGoing'>;

/** Plain JSON. */
export interface MountSummary {
  /** Absolute. */
  readonly mountPoint: string;
  readonly partitions: readonly { readonly name: string; readonly file: string }[];
}
