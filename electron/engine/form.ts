import type { GeometryHints } from '../../core/detect/result';
import type { DumpForm } from '../../core/layout/model';
import type { Dump } from './source';

/** The part of a dump's shape that belongs in a config, with whatever `more` was found beyond it. */
export function formOf({ shape }: Dump, more: DumpForm = {}): DumpForm | undefined {
  const skip = (shape.skip ?? 0) + (more.skip ?? 0);
  const trailer = (shape.trailer ?? 0) + (more.trailer ?? 0);
  // The same swap twice is none.
  const swap = shape.swap === more.swap ? undefined : (more.swap ?? shape.swap);
  if (!skip && !trailer && !swap) return undefined;
  return { ...(skip > 0 && { skip }), ...(trailer > 0 && { trailer }), ...(swap && { swap }) };
}

/** A text capture, or an OOB file, already tells the page's sizes. */
export function withKnownSizes<Hints extends GeometryHints>({ geometry }: Dump, hints: Hints): Hints {
  return {
    ...hints,
    pageSize: hints.pageSize ?? geometry?.pageSize,
    oobSize: hints.oobSize ?? geometry?.oobSize,
  };
}
