import type { ExportOptions } from './export';

/** They mean what they mean for an export, and a mounted file holds the bytes that the export would. */
export type MountOptions = Omit<ExportOptions, 'force' | 'hash'>;

/** Plain JSON. */
export interface MountSummary {
  /** Absolute. */
  readonly mountPoint: string;
  readonly partitions: readonly { readonly name: string; readonly file: string }[];
}
