/**
 * Guesses at the shape of one codeword. A guess names one part exactly, as a rule the data, and says only roughly
 * where the rest lies. The scan finds its place, and the order in which the code takes it all.
 */
import type { Range } from '../../../layout/model';
import { joinAdjacent } from '../../../layout/ranges';
import type { Window } from './windows';
import { wordOf, type Word } from '../../bch/word';

/** The rest is one run in a window. With an empty part, that run is the whole codeword. */
interface RunProbe extends Window {
  readonly part: Word;
}

/** The rest is one of the parities, with one of the spare runs or with none. */
export interface PairProbe {
  readonly part: Word;
  readonly spares: readonly Range[];
  readonly parities: readonly Range[];
}

export type Probe = RunProbe | PairProbe;

export const STEPS = [512, 1024, 2048];

export function partOf(ranges: readonly Range[]): Word {
  return wordOf(joinAdjacent(ranges));
}

export function probes(windows: readonly Window[], part: readonly Range[] = []): Probe[] {
  return windows.map((window) => ({ ...window, part: partOf(part) }));
}
