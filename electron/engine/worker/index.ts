/** The workers' entry, and the list of all they can do. A small job calls it on its own thread instead. */
import { InputError } from '../../../core/errors';
import * as analysis from './analysis';
import { checkImages, needsSpare, rescueContent } from './content';
import { TaskContext } from './context';
import { decodeSlice, judgeSlice, readSlice, tableFindings } from './decode';
import { FILE_TASKS } from './files';
import { compareSlices, fingerprintBlocks, readEnvironments } from './diff';
import { findCodeword, findPattern } from './find';
import { listFlips } from './flips';
import { hashSource, hashOutput } from './hash';
import { bringsNewData, clearBytes, copyBytes, repairSlice, writeStretch } from './image';
import { mergePiece } from './merge';
import * as order from './order';
import { readPages, readRaw } from './pages';
import { editContent, findTableDies, listUbiVolumes, placeOnNewChip } from './patch';
import * as reads from './reads';
import { columnStats, samplePartitions } from './sample';
import { compareBlank, compareSlice, lookAtFiles } from './verify';

const TASKS = {
  readRaw,
  readPages,
  samplePartitions,
  columnStats,
  decodeSlice,
  checkImages,
  rescueContent,
  needsSpare,
  judgeSlice,
  readSlice,
  tableFindings,
  findCodeword,
  findPattern,
  listFlips,
  lookAtFiles,
  compareSlice,
  compareBlank,
  compareSlices,
  fingerprintBlocks,
  readEnvironments,
  hashSource,
  hashOutput,
  copyBytes,
  clearBytes,
  bringsNewData,
  writeStretch,
  listUbiVolumes,
  editContent,
  findTableDies,
  placeOnNewChip,
  repairSlice,
  mergePiece,
  ...analysis,
  ...order,
  ...FILE_TASKS,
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
