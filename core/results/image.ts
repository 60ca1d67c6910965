import type { ScanSummary } from './scan';
import type { Warning } from './warning';

/** A raw image that was written. Plain JSON. */
export interface ImageResult {
  readonly path: string;
  readonly size: number;
  readonly pages: number;
  readonly warnings: Warning[];
}

export type RepairResult = ImageResult & ScanSummary;
