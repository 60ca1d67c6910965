import type { GeometryHints } from '../../core/detect/result';
import { combineForms, storedForm, type DumpForm } from '../../core/input';
import type { Dump } from './source';

/** The part of a dump's form that belongs in a config, with whatever `more` was found beyond it. */
export function formOf({ spec }: Dump, more?: DumpForm): DumpForm | undefined {
  return storedForm(combineForms(spec, more));
}

/** A text capture, or an OOB file, already tells the page's sizes. */
export function withKnownSizes<Hints extends GeometryHints>({ geometry }: Dump, hints: Hints): Hints {
  return {
    ...hints,
    pageSize: hints.pageSize ?? geometry?.pageSize,
    oobSize: hints.oobSize ?? geometry?.oobSize,
  };
}
