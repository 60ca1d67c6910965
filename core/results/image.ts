import type { Finding } from '../findings';
import type { ScanSummary } from './scan';

/** A raw image that was written. Plain JSON. */
export interface ImageResult {
  readonly path: string;
  readonly size: number;
  readonly pages: number;
  readonly findings: Finding[];
}

export type RepairResult = ImageResult & ScanSummary;
