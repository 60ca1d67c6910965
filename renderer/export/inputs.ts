/** What an export, a mount or a raw image is made from. */
import { InputError } from '../../core/errors';
import { assertComplete } from '../../core/layout/check';
import type { Config } from '../../core/layout/model';
import type { MountOptions } from '../../core/results/mount';
import { isBlank, useDocument } from '../state/document';
import { useDumpStore } from '../state/dump';
import type { ListingInputs } from '../state/files';
import { isReadAsAsked } from '../state/form';
import { textProblem } from '../state/revision';
import { isChosen, type OptionsStore, useExportOptions } from './options';

export const NO_LAYOUT = 'There is no layout yet. Pick a preset, run Detect, or paint one.';

/** Throws unless the dump and config are just what the window shows. */
export function currentInputs(): { dump: number; config: Config } {
  const { dump, formProblem } = useDumpStore.getState();
  const { present } = useDocument.getState();
  const { config } = present;
  const problem = textProblem(present) ?? formProblem;
  if (problem) throw new InputError(problem);
  if (!dump || !isReadAsAsked(dump, config))
    throw new InputError('The dump is still being opened. Try again.');
  if (isBlank(config)) throw new InputError(NO_LAYOUT);
  return { dump: dump.id, config };
}

/** The options in force. Throws unless the ticked partitions have complete layouts. */
export function chosenOptions(store: OptionsStore, config: Config): MountOptions {
  const { leftOut, ...choices } = store.getState();
  const { partitions } = config;
  const chosen = partitions.filter(({ name }) => partitions.length === 1 || isChosen(leftOut, name));
  if (chosen.length === 0) throw new InputError('No partition is ticked. Choose at least one.');
  assertComplete({ ...config, partitions: chosen });
  return {
    ...choices,
    ...(chosen.length < partitions.length && { partitions: chosen.map(({ name }) => name) }),
  };
}

/** The window always lists the past too, and reads bad blocks as an extraction would. */
export function listingInputs(): ListingInputs {
  const inputs = currentInputs();
  assertComplete(inputs.config);
  return { ...inputs, deleted: true, badBlocks: useExportOptions.getState().badBlocks };
}
