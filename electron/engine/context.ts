import type { DumpSpec } from '../../core/input';
import type { Job } from './pool/job';
import type { JobOptions } from './requests';
import type { Dump } from './source';
import type { TaskInput, TaskName, TaskOutput } from './worker';

/** What the engine lends to one piece of work, which cancels and reports progress as its caller asked. */
export interface Context<Update = never> extends JobOptions {
  /** Hears results while the work goes on. Work that hands out bytes waits for the promise that it gives. */
  readonly onUpdate?: (update: Update) => unknown;
  /** Runs a job over about this many bytes. A small one does without workers, which take longer to start. */
  job<Result>(bytes: number, work: (job: Job) => Promise<Result>): Promise<Result>;
  /** Runs one task that is quick whatever the dump's size. */
  task<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>>;
  /** What an operation opens is released when it ends, if not before. */
  prepare(spec: DumpSpec): Promise<Dump>;
  /** The same files in another form. Both stay usable until either is released. */
  reshape(dump: Dump, spec: Omit<DumpSpec, 'paths'>): Dump;
  release(dump: Dump): void;
}
