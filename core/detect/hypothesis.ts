import type { Layout } from '../layout/model';
import { joinAdjacent } from '../layout/ranges';
import type { Frame } from './geometry';
import type { Candidate } from './result';

/** A whole reading of one region of a dump: how the file is cut into pages, and what each byte of a page is. */
export interface Hypothesis extends Pick<
  Candidate,
  'title' | 'proven' | 'inferred' | 'notes' | 'preset' | 'stillScrambled'
> {
  readonly frame: Frame;
  readonly layout: Layout;
  /** The bits that it takes to name the layout: few for a preset, many for one that is spelled out. */
  readonly layoutBits: number;
  /** How far the content speaks for its order of the user data over its proposer's first choice, in bits. */
  readonly orderBits: number;
  /** Whether it leaves nothing in its pages for a search to find. */
  readonly complete: boolean;
  /** Whether the exported bytes rest on a guess that the dump does not settle. */
  readonly doubtful: boolean;
  /** The pages that it was fitted to. */
  readonly used: readonly number[];
}

/** Whether two hypotheses would export other bytes from the same pages. */
export function exportOtherwise(a: Hypothesis, b: Hypothesis): boolean {
  const outputOf = ({ frame, layout: { user, swaps, scrambler } }: Hypothesis) =>
    JSON.stringify([frame.skip, frame.swap, joinAdjacent(user), swaps, scrambler?.stage]);
  return a.frame.geometry.pageSize === b.frame.geometry.pageSize && outputOf(a) !== outputOf(b);
}
