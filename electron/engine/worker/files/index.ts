/** Tasks on the files in a dump. The readers are large, so they load when first needed. */
import type { TaskContext } from '../context';
import type * as Tasks from './tasks';

function lazily<Name extends keyof typeof Tasks>(name: Name) {
  type Task = (typeof Tasks)[Name];
  return async (input: Parameters<Task>[0], context: TaskContext) =>
    (await import('./tasks'))[name](input as never, context) as ReturnType<Task>;
}

export const FILE_TASKS = {
  surveyPartition: lazily('surveyPartition'),
  tryBareImage: lazily('tryBareImage'),
  countLiveSpareBytes: lazily('countLiveSpareBytes'),
  readBatch: lazily('readBatch'),
  readFilePart: lazily('readFilePart'),
  traceFileByte: lazily('traceFileByte'),
  ownersOf: lazily('ownersOf'),
  grepBatch: lazily('grepBatch'),
  grepVolume: lazily('grepVolume'),
};
