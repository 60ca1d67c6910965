import { InputError } from '../../../core/errors';
import type { Progress } from '../../../core/results/progress';
import type { JobOptions } from '../requests';
import type { TaskInput, TaskMessage, TaskName, TaskOutput } from '../worker';
import { clockMs } from './clock';
import { runHere } from './here';
import type { Pool } from './pool';

const UPDATE_INTERVAL_MS = 40;

/** One request's tasks. They stop together: at a cancel, at the first error, or when the job ends. */
export class Job {
  /** Shared with the workers, which look at it between batches. */
  private readonly stopped = new Int32Array(new SharedArrayBuffer(4));
  private readonly waiting = new Set<(reason: unknown) => void>();
  private readonly progressIsDue = throttle();
  private reason: unknown;

  private constructor(
    private readonly pool: Pool,
    private readonly options: JobOptions,
    /** Until the job turns out to be large, its tasks run on the calling thread. */
    private isSmall: boolean,
  ) {}

  /** `bytes` is about how many the job goes through. */
  static async run<T>(pool: Pool, bytes: number, options: JobOptions, work: (job: Job) => Promise<T>) {
    const { signal } = options;
    signal?.throwIfAborted();
    const job = new Job(pool, options, bytes <= pool.inlineBytes);
    const cancel = () => job.stop(signal?.reason);
    signal?.addEventListener('abort', cancel);
    try {
      return await work(job);
    } finally {
      signal?.removeEventListener('abort', cancel);
      job.stop(new Error('The job has ended.'));
    }
  }

  get threads(): number {
    return this.isSmall ? 1 : this.pool.threads;
  }

  get inline(): boolean {
    return this.isSmall;
  }

  /** For work that the dump's size does not show, such as what its files unpack to. */
  expect(bytes: number): void {
    this.isSmall &&= bytes <= this.pool.inlineBytes;
  }

  throwIfStopped(): void {
    if (this.stopped[0]) throw this.reason;
  }

  task<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>> {
    return this.race(this.dispatch({ name, input, stopped: this.stopped }) as Promise<TaskOutput<Name>>);
  }

  /**
   * Settles as `work` does, or rejects as soon as the job stops. A failure stops the job, so it is not lost
   * while the result is yet to be awaited.
   */
  race<T>(work: Promise<T>): Promise<T> {
    const raced = new Promise<T>((resolve, reject) => {
      if (this.stopped[0]) reject(this.reason);
      else this.waiting.add(reject);
      work.then(resolve, (error) => this.stop(error)).finally(() => this.waiting.delete(reject));
    });
    raced.catch(() => {});
    return raced;
  }

  /** Works on a few items at once, and yields them in their order whichever finishes first. */
  async *inOrder<Item, Result>(
    items: Iterable<Item>,
    start: (item: Item) => Promise<Result>,
  ): AsyncGenerator<[Item, Result]> {
    const ahead = this.inline ? 1 : 3 * this.threads + 1;
    const running: [Item, Promise<Result>][] = [];
    const upcoming = items[Symbol.iterator]();
    for (;;) {
      while (running.length < ahead) {
        const next = upcoming.next();
        if (next.done) break;
        running.push([next.value, start(next.value)]);
      }
      const first = running.shift();
      if (!first) return;
      const result = await first[1];
      this.throwIfStopped();
      yield [first[0], result];
    }
  }

  progress(stage: string, done: number, total: number, unit: Progress['unit'] = 'bytes'): void {
    if (this.stopped[0]) return;
    if (this.progressIsDue() || done === total) this.options.onProgress?.({ stage, done, total, unit });
  }

  private stop(reason: unknown): void {
    if (Atomics.exchange(this.stopped, 0, 1)) return;
    this.reason = reason;
    this.waiting.forEach((reject) => reject(reason));
    this.waiting.clear();
  }

  private async dispatch(message: TaskMessage): Promise<unknown> {
    this.throwIfStopped();
    const reply = await ((this.isSmall ? undefined : this.pool.run(message)) ?? runHere(message));
    if ('value' in reply) return reply.value;
    throw 'badInput' in reply ? new InputError(reply.badInput) : reply.error;
  }
}

/** A test that passes at first, and then as often as an eye can follow. */
export function throttle(): () => boolean {
  let last = -Infinity;
  return () => {
    const due = clockMs() - last >= UPDATE_INTERVAL_MS;
    if (due) last = clockMs();
    return due;
  };
}
