import type { BitOrder, Code, Range } from '../../layout/model';
import type { Site } from './probes';

/**
 * A codeword as far as differences of pages show it. They cannot see constant bytes, so it may have more or
 * fewer of those at its start, and it is not known where the bits of its hole lie.
 */
export interface Draft {
  /** The message is `head`, then `hole` constant bits, then `tail`. */
  readonly head: readonly Range[];
  readonly hole: number;
  readonly tail: readonly Range[];
  readonly parity: readonly Range[];
  /** A page in which it has no flips. */
  readonly cleanPage: Uint8Array;
}

export interface FoundCode {
  readonly code: Code;
  readonly order: BitOrder;
}

/** Finds the codeword that starts at a site, in a code that is already known. */
export type Locator = (site: Site) => Draft | undefined;

export function rangesOf({ head, tail, parity }: Draft): Range[] {
  return [...head, ...tail, ...parity];
}
