import { InputError } from '../../core/errors';
import { assertComplete } from '../../core/layout/check';
import type { Config } from '../../core/layout/model';
import type { Params } from '../../electron/preload/protocol';
import { nameAfterDump, textProblem } from '../open/config';
import { isReadAsAsked } from '../open/form';
import { closeDialog } from '../state/dialogs';
import { isBlank, useDocument } from '../state/document';
import { useDumpStore } from '../state/dump';
import { choosePath, request } from '../state/request';
import { fileStem } from '../ui/format';
import { assertNoJobRuns, runJob } from './job';
import { useExportOptions } from './options';

/** The dump and config to write from. Throws unless they are complete, and just what the window shows. */
function inputs(): { dump: number; config: Config } {
  assertNoJobRuns();
  const { dump, formProblem } = useDumpStore.getState();
  const { present, preview } = useDocument.getState();
  const { config } = present;
  if (preview) throw new InputError('A preview is showing. Apply it or close it first.');
  const problem = textProblem(present) ?? formProblem;
  if (problem) throw new InputError(problem);
  if (!dump || !isReadAsAsked(dump, config))
    throw new InputError('The dump is still being opened. Try again.');
  if (isBlank(config))
    throw new InputError('There is no layout yet. Pick a preset, run Detect, or paint one.');
  return { dump: dump.id, config };
}

/** Asks for a folder, unless one is given, and exports with the options in force. */
export async function exportPartitions(folder?: string) {
  const { dump, config } = inputs();
  const { leftOut, ...choices } = useExportOptions.getState();
  const chosen = config.partitions.filter(
    ({ name }) => config.partitions.length === 1 || !leftOut.includes(name),
  );
  if (chosen.length === 0) throw new InputError('No partition is ticked. Choose at least one to export.');
  assertComplete({ ...config, partitions: chosen });

  const directory = folder ?? (await choosePath('exportFolder'));
  if (directory === undefined) return;
  closeDialog();
  const { present, savedText } = useDocument.getState();
  const configFile = present.text === savedText ? present.path : undefined;
  const options = {
    ...choices,
    ...(chosen.length < config.partitions.length && { partitions: chosen.map(({ name }) => name) }),
  };
  await runJob('Export', async (job) => {
    const result = await request('export', { dump, config, configFile, directory, ...options }, job);
    return result ? { kind: 'export', result, options } : undefined;
  });
}

export async function writeRepairedDump() {
  const { dump, config } = inputs();
  assertComplete(config);
  const output = await choosePath('saveImage', nameAfterDump('.repaired.bin'));
  if (output === undefined) return;
  await runJob('Repair', async (job) => ({
    kind: 'image',
    result: await request('repair', { dump, config, output }, job),
  }));
}

export async function encodeImage(source: Omit<Params<'encode'>, 'config' | 'output'>) {
  const { config } = inputs();
  assertComplete(config);
  const output = await choosePath('saveImage', `${fileStem(source.data)}.raw.bin`);
  if (output === undefined) return;
  closeDialog();
  await runJob('Encoding', async (job) => ({
    kind: 'image',
    result: await request('encode', { ...source, config, output }, job),
  }));
}
