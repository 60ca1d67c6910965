/** What the checksums of the content say. They are a second witness beside the ECC. */
import type { CodewordPosition } from '../volume';

export interface ChecksumCounts {
  held: number;
  failed: number;
  /** They fail for a reason that is normal on a live chip, such as a write that a power cut tore. */
  traces: number;
}

export interface FailedChecksum {
  /** What it covers, such as "UBIFS node". */
  readonly name: string;
  /** Where that starts. */
  readonly page: number;
  /**
   * What the ECC says of those bytes: a codeword `failed`, one was `strained` to the limit at which it may
   * miscorrect, all are `sound`, or they are `unchecked`.
   */
  readonly ecc: 'failed' | 'strained' | 'sound' | 'unchecked';
  /** The first of the failed or strained codewords. */
  readonly codewords: readonly CodewordPosition[];
}

/** Of one erase block, or of the image that starts in it. */
export interface Testimony extends ChecksumCounts {
  readonly block: number;
  /** How many bytes the image takes. Absent for a block. */
  readonly imageBytes?: number;
  /** At most one for each value of `ecc`, with how many there are of its sort. */
  readonly failures: readonly (FailedChecksum & { readonly count: number })[];
}

export interface SliceContent {
  readonly testimonies: readonly Testimony[];
  /** The blocks in which an image may start. */
  readonly imageStarts: readonly number[];
}

export function sumChecksums(all: Iterable<ChecksumCounts>): ChecksumCounts {
  const sum = { held: 0, failed: 0, traces: 0 };
  for (const { held, failed, traces } of all) {
    sum.held += held;
    sum.failed += failed;
    sum.traces += traces;
  }
  return sum;
}
