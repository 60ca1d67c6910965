import type { Layout } from '../layout/model';
import type { Candidate } from './result';

/** A layout for one region of a chip, before it is measured on fresh pages. */
export interface Solution extends Pick<Candidate, 'title' | 'proven' | 'inferred' | 'notes' | 'preset'> {
  readonly layout: Layout;
  /** Whether it leaves nothing in its pages for a search to find. */
  readonly complete: boolean;
  /** Whether the exported bytes rest on a guess that the dump does not settle. */
  readonly doubtful: boolean;
  /** The pages that it was found on. */
  readonly used: readonly number[];
}

/** A stretch of the dump, in raw pages. */
export interface Stretch {
  readonly firstPage: number;
  readonly pageCount: number;
}
