import { create } from 'zustand';
import { assertComplete } from '../../core/layout/check';
import { layoutOf, wholeChipConfig } from '../../core/layout/layout';
import type { Params } from '../../electron/protocol';
import { nameAfterDump } from '../open/config';
import { closeDialog } from '../state/dialogs';
import { savedPath, useDocument } from '../state/document';
import { useDumpStore } from '../state/dump';
import { choosePath } from '../state/request';
import { fileStem } from '../ui/format';
import { chosenOptions, currentInputs } from './inputs';
import { assertNoJobRuns, runJob, takeStep, type WritingOptions } from './job';
import { useExportOptions } from './options';

function inputs() {
  assertNoJobRuns();
  return currentInputs();
}

/** Options in place of those in force, and a folder that is not asked for again. */
interface Given {
  readonly directory?: string;
  readonly options?: WritingOptions;
}

async function writeFolder(operation: 'export' | 'extract', given: Given) {
  const { dump, config } = inputs();
  // The partitions are taken afresh, since one may have been renamed in the meantime.
  const ticked = given.options?.only ? undefined : chosenOptions(useExportOptions, config);
  const { deleted, ...ofExport } = ticked ?? {};
  const usual = operation === 'extract' ? { ...ofExport, deleted } : ofExport;
  const options = given.options
    ? { ...given.options, ...(ticked && { partitions: ticked.partitions }) }
    : usual;
  const directory =
    given.directory ?? (await choosePath(operation === 'export' ? 'exportFolder' : 'extractFolder'));
  if (directory === undefined) return;
  closeDialog();
  const { files } = useDumpStore.getState();
  const configFile = savedPath(useDocument.getState());
  await runJob(operation === 'export' ? 'Export' : 'Extraction', async (job) => {
    const result = await takeStep(operation, { dump, config, configFile, directory, ...options }, job);
    return { kind: 'export', result, options, files };
  });
}

export const exportPartitions = (given: Given = {}) => writeFolder('export', given);
export const extractFiles = (given: Given = {}) => writeFolder('extract', given);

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

export async function patchDump(changes: Omit<Params<'patch'>, 'dump' | 'config' | 'output'>) {
  const { dump, config } = inputs();
  assertComplete(config);
  const output = await choosePath('saveImage', nameAfterDump('.patched.bin'));
  if (output === undefined) return;
  closeDialog();
  const { badBlocks } = useExportOptions.getState();
  const isForNewChip = changes.target !== undefined || changes.targetBad !== undefined;
  await runJob('Patch', async (job) => ({
    kind: 'image',
    result: await takeStep('patch', { ...changes, dump, config, output, badBlocks }, job),
    // Blocks that were judged by hand are those of the old chip.
    config: isForNewChip ? { ...config, blockOverrides: undefined } : config,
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
    const result = await takeStep('merge', { paths, config, output, vote: !config }, job);
    if (result.findings.length === 0) useUnmerged.setState({}, true);
    return { kind: 'merge', result, config };
  });
}
