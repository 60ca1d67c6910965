import { create } from 'zustand';
import type { PresetParameters } from '../../core/detect/rank';
import type { DumpForm } from '../../core/input';
import type { Geometry } from '../../core/layout/model';
import type { OpenDump } from '../../electron/protocol';
import { blankConfig, COMMON_GEOMETRY } from '../state/document';
import { withForm } from '../state/form';
import { notify, reportError } from '../state/notices';
import { rememberOrigin } from '../state/origins';
import { request, type RequestOptions } from '../state/request';
import { revisionOf, type Revision } from '../state/revision';
import { countOf } from '../ui/format';

/** What the command line says of a dump. */
export interface Hints {
  readonly form?: DumpForm;
  readonly preset?: string;
  readonly parameters?: PresetParameters;
}

/** The sizes that nobody gave, and that Detect is therefore free to doubt. */
export const useGuessedSizes = create<Partial<Geometry>>(() => ({}));

/** The named preset, or else an empty layout, in the geometry that was given or that the dump shows. */
export async function firstRevision(dump: OpenDump, hints: Hints, job: RequestOptions): Promise<Revision> {
  const asked = {
    dump: dump.id,
    preset: hints.preset,
    parameters: hints.parameters,
    otherwise: COMMON_GEOMETRY,
  };
  // A dump is worth looking at even if nothing can be guessed about it.
  const first = await request('firstConfig', asked, job).catch(reportError);
  if (!first) return revisionOf(withForm(blankConfig({ ...COMMON_GEOMETRY, ...dump.pageSizes }), dump.spec));

  const { config, preset, guessed, header, problem } = first;
  useGuessedSizes.setState(guessed, true);
  if (preset) rememberOrigin(config.layouts, preset);
  if (problem) reportError(new Error(problem));
  if (header > 0) {
    notify({
      tone: 'info',
      text: `The file seems to start with a header of ${countOf(header, 'byte')}, which is skipped. Change that under Dump form.`,
    });
  }
  return revisionOf(config);
}
