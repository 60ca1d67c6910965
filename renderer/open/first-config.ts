import { create } from 'zustand';
import type { PresetParameters } from '../../core/detect/rank';
import type { GeometryGuess } from '../../core/detect/result';
import type { DumpForm } from '../../core/input';
import type { Config, Geometry } from '../../core/layout/model';
import type { OpenDump } from '../../electron/protocol';
import { findPreset } from '../../presets';
import { rememberOrigin } from '../presets/origins';
import { blankConfig, COMMON_GEOMETRY } from '../state/document';
import { notify, reportError } from '../state/notices';
import { request, type RequestOptions } from '../state/request';
import { revisionOf, type Revision } from '../state/revision';
import { countOf } from '../ui/format';
import { withForm } from './form';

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
  const { preset, parameters = {} } = hints;
  const guess = await guessGeometry(dump, parameters, job);
  const guessed = guess?.geometry ?? { ...COMMON_GEOMETRY, ...dump.pageSizes };
  const geometry = {
    pageSize: parameters.pageSize ?? guessed.pageSize,
    oobSize: parameters.oobSize ?? guessed.oobSize,
    pagesPerBlock: parameters.pagesPerBlock ?? guessed.pagesPerBlock,
  };

  const guessedOnly = Object.entries(guessed).filter(
    ([key]) => parameters[key as keyof Geometry] === undefined,
  );
  useGuessedSizes.setState(Object.fromEntries(guessedOnly), true);

  let config: Config | undefined;
  if (preset !== undefined) {
    // A device's config brings its own geometry.
    const given = findPreset(preset)?.kind === 'device' ? parameters : { ...parameters, ...geometry };
    config = await request('resolvePreset', { dump: dump.id, name: preset, parameters: given }).catch(
      reportError,
    );
    if (config)
      rememberOrigin(config.layouts, { name: findPreset(preset)?.name ?? preset, parameters: given });
  }

  const header = guess?.clear && !dump.spec.skip ? guess.skip : 0;
  if (header > 0) {
    notify({
      tone: 'info',
      text: `The file seems to start with a header of ${countOf(header, 'byte')}, which is skipped. Change that under Form.`,
    });
  }
  const form = { skip: header, ...dump.spec };
  return revisionOf(withForm(config ?? blankConfig(geometry), form));
}

async function guessGeometry(
  dump: OpenDump,
  { pageSize, oobSize, pagesPerBlock }: PresetParameters,
  job: RequestOptions,
): Promise<GeometryGuess | undefined> {
  if (pageSize !== undefined && oobSize !== undefined) return undefined;
  const hints = { pageSize, oobSize, pagesPerBlock, ...dump.pageSizes };
  // A dump is worth looking at even if nothing can be guessed about it.
  return (await request('guessGeometry', { dump: dump.id, hints }, job).catch(reportError)) ?? undefined;
}
