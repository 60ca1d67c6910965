/** The workers' entry, and the list of all they can do. A small job calls it on its own thread instead. */
import { InputError } from '../../../core/errors';
import * as analysis from './analysis';
import { checkImages, needsSpare, rescueContent } from './content';
import { TaskContext } from './context';
import { decodeSlice, judgeSlice, readSlice, rehearseSlice, tableFindings } from './decode';
import { lazily } from './lazily';
import * as order from './order';
import * as reads from './reads';

const TASKS = {
  decodeSlice,
  rehearseSlice,
  checkImages,
  rescueContent,
  needsSpare,
  judgeSlice,
  readSlice,
  tableFindings,
  ...lazily(() => import('./diff'), ['compareSlices', 'fingerprintBlocks', 'readEnvironments']),
  ...lazily(() => import('./find'), ['findCodeword', 'findPattern']),
  ...lazily(() => import('./flips'), ['listFlips']),
  ...lazily(() => import('./hash'), ['hashSource', 'hashOutput']),
  ...lazily(
    () => import('./image'),
    ['bringsNewData', 'clearBytes', 'copyBytes', 'repairSlice', 'writeStretch'],
  ),
  ...lazily(() => import('./merge'), ['mergePiece']),
  ...lazily(() => import('./pages'), ['readPages', 'readRaw']),
  ...lazily(() => import('./patch'), ['editContent', 'findTableDies', 'listUbiVolumes', 'placeOnNewChip']),
  ...lazily(() => import('./sample'), ['columnStats', 'samplePartitions']),
  ...lazily(() => import('./verify'), ['compareBlank', 'compareSlice', 'lookAtFiles']),
  ...analysis,
  ...order,
  ...lazily(
    () => import('./files'),
    [
      'surveyPartition',
      'isOneImage',
      'tryBareImage',
      'countLiveSpareBytes',
      'readBatch',
      'readFilePart',
      'traceFileByte',
      'ownersOf',
      'grepBatch',
      'grepVolume',
    ],
  ),
  ...reads,
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

export interface TaskMessage {
  readonly name: TaskName;
  readonly input: unknown;
  /** Its one entry turns 1 when the task's job stops. */
  readonly stopped: Int32Array;
}

/** Errors travel as replies, so a task that rejects means that its worker died. */
export type TaskReply = { value: unknown } | { badInput: string } | { error: unknown };

export default async function runTask({ name, input, stopped }: TaskMessage): Promise<TaskReply> {
  const context = new TaskContext(stopped);
  try {
    context.throwIfStopped();
    return { value: await TASKS[name](input as never, context) };
  } catch (error) {
    return error instanceof InputError ? { badInput: error.message } : { error };
  } finally {
    context.close();
  }
}
