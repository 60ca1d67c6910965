import { create } from 'zustand';
import { assertComplete } from '../../core/layout/check';
import { layoutOf, wholeChipConfig } from '../../core/layout/layout';
import type { ExportOptions } from '../../core/results/export';
import type { Params } from '../../electron/protocol';
import { nameAfterDump } from '../open/config';
import { closeDialog } from '../state/dialogs';
import { savedPath, useDocument } from '../state/document';
import { useDumpStore } from '../state/dump';
import { choosePath } from '../state/request';
import { fileStem } from '../ui/format';
import { chosenOptions, currentInputs } from './inputs';
import { assertNoJobRuns, runJob, takeStep } from './job';
import { useExportOptions } from './options';

function inputs() {
  assertNoJobRuns();
  return currentInputs();
}

/** Exports with the options in force. `again` repeats an export into its folder, with changes for this once. */
export async function exportPartitions(again?: { directory: string; options: ExportOptions }) {
  const { dump, config } = inputs();
  // The partitions are taken afresh, since one may have been renamed in the meantime.
  const ticked = chosenOptions(useExportOptions, config);
  const options = again ? { ...again.options, partitions: ticked.partitions } : ticked;
  const directory = again?.directory ?? (await choosePath('exportFolder'));
  if (directory === undefined) return;
  closeDialog();
  const { files } = useDumpStore.getState();
  const configFile = savedPath(useDocument.getState());
  await runJob('Export', async (job) => {
    const result = await takeStep('export', { dump, config, configFile, directory, ...options }, job);
    return { kind: 'export', result, options, files };
  });
}

export async function writeRepairedDump() {
  const { dump, config } = inputs();
  assertComplete(config);
  const output = await choosePath('saveImage', nameAfterDump('.repaired.bin'));
  if (output === undefined) return;
  await runJob('Repair', async (job) => ({
    kind: 'image',
    result: await takeStep('repair', { dump, config, output }, job),
    config,
  }));
}

export async function encodeImage(source: Omit<Params<'encode'>, 'config' | 'output'>) {
  const { config } = inputs();
  assertComplete(config);
  const output = await choosePath('saveImage', `${fileStem(source.data)}.raw.bin`);
  if (output === undefined) return;
  closeDialog();
  const filled = config.partitions.find(({ name }) => name === source.partition);
  await runJob('Encoding', async (job) => ({
    kind: 'image',
    result: await takeStep('encode', { ...source, config, output }, job),
    // The image of one partition starts with that partition's first block.
    config: filled ? wholeChipConfig(layoutOf(config, filled)) : config,
  }));
}

/** The reads of the last merge, until one comes out sound. The dialog offers them again. */
export const useUnmerged = create<{ reads?: readonly string[] }>(() => ({}));

export async function mergeReads(paths: readonly string[], usesLayout: boolean) {
  assertNoJobRuns();
  const config = usesLayout ? currentInputs().config : undefined;
  if (config) assertComplete(config);
  const output = await choosePath('saveImage', `${fileStem(paths[0])}.merged.bin`);
  if (output === undefined) return;
  closeDialog();
  useUnmerged.setState({ reads: paths });
  await runJob('Merge', async (job) => {
    const result = await takeStep('merge', { paths, config, output }, job);
    if (result.findings.length === 0) useUnmerged.setState({}, true);
    return { kind: 'merge', result, config };
  });
}
