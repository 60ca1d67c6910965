/** Tasks on the calling thread. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { TaskMessage, TaskReply } from '../worker';

let lastTurn: Promise<unknown> = Promise.resolve();

/** Each task has a turn of its own, which lets signals, timers and the workers' replies in between. */
export async function takeTurn(): Promise<(message: TaskMessage) => Promise<TaskReply>> {
  const { default: runTask } = await import('../worker');
  await (lastTurn = lastTurn.then(() => nextTurn()));
  return runTask;
}

export async function runHere(message: TaskMessage): Promise<TaskReply> {
  return (await takeTurn())(message);
}
