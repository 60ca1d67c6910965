import type { SampleFacts } from '../../core/detect/blind/views';
import type { Scored } from '../../core/detect/score';
import type { HoldOut } from '../../core/detect/score/hold-out';

/** What a search ends with. */
export interface Outcome {
  /** Best first. */
  readonly ranked: readonly Scored[];
  readonly holdOut: HoldOut;
  /** Under the first frame, if it came to a blind search. */
  readonly facts?: SampleFacts;
  readonly spent: number;
}
