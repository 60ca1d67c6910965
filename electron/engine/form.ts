import type { GeometryHints } from '../../core/detect/result';
import { combineForms, storedForm, type DumpForm, unstoredSpec } from '../../core/input';
import type { Config } from '../../core/layout/model';
import type { Dump, DumpSpec } from './source';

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

export interface Reshaper {
  reshape(dump: Dump, spec: Omit<DumpSpec, 'paths'>): Dump;
}

/** The same files in the form that a config was found in. */
export function inFormOf(dump: Dump, { form, layouts: [{ geometry }] }: Config, context: Reshaper): Dump {
  const { pageSize, oobSize } = geometry;
  return context.reshape(dump, { ...unstoredSpec(dump.spec), ...form, geometry: { pageSize, oobSize } });
}
