import type { ExportOptions } from './export';

/** They mean what they mean for an export, and a mounted file holds the bytes that the export would. */
export type MountOptions = Omit<ExportOptions, 'force' | 'hash'> & {
  /** Serves the trees of the file systems too. */
  readonly files?: boolean;
  readonly deleted?: boolean;
};

/** Plain JSON. */
export interface MountSummary {
  /** Absolute. */
  readonly mountPoint: string;
  readonly partitions: readonly { readonly name: string; readonly file: string }[];
  /** The names of those that are served. */
  readonly fileSystems?: readonly string[];
}
