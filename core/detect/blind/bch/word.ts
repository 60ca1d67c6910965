import type { Range } from '../../../layout/model';
import type { Root } from './root';

/** The bits of a suspected codeword: `head`, then `hole` bits that never change, then `tail`. */
export interface Word {
  readonly head: readonly Range[];
  /** Negative if the head ends with constant bits that are not part of it. */
  readonly hole: number;
  readonly tail: Range;
}

/** The word as a polynomial at β, with its tail's first bit as degree 0. */
export function syndrome(root: Root, page: Uint8Array, { head, hole, tail }: Word): number {
  let value = root.timesPower(root.sum(page, tail), tail.start);
  let distance = hole;
  for (let i = head.length - 1; i >= 0; i--) {
    value ^= root.timesPower(root.sum(page, head[i]), head[i].end + distance);
    distance += head[i].end - head[i].start;
  }
  return value;
}
