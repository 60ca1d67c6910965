import type { Finding } from '../findings';
import type { ScanSummary } from './scan';

/** A raw image that was written. Plain JSON. */
export interface ImageResult {
  readonly path: string;
  readonly size: number;
  readonly sha256: string;
  readonly pages: number;
  readonly findings: Finding[];
}

export type RepairResult = ImageResult & ScanSummary;

export interface EncodeResult extends ImageResult {
  /** The blocks that were given a bad-block marker. */
  readonly badBlocks: number[];
}

/** `name` is that of a partition or of a UBI volume, or both as in "ubi/rootfs". */
export interface Replacement {
  readonly name: string;
  readonly file: string;
}

/** One thing that a patch did. */
export interface Change {
  readonly kind: 'partition' | 'volume' | 'environment';
  readonly partition: string;
  readonly volume?: string;
  /** Of an environment, in its partition or volume. */
  readonly offset?: number;
  /** Of the new content. */
  readonly size: number;
}

/** Its counts are those of the image, decoded again. */
export interface PatchResult extends ImageResult, ScanSummary {
  readonly changes: Change[];
  readonly changedPages: number;
  /** Blocks that have another number on the new chip. */
  readonly movedBlocks: number;
}
