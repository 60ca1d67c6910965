import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import { InputError } from '../../../core/errors';
import { bundlePath } from '../bundles';
import type { TaskMessage, TaskName, TaskReply } from '../worker';
import type { Slice } from '../worker/decode';
import { SliceQueue, SLICES_PER_HELPER } from './slice-queue';

/** More threads than this gain nothing on any disk, and each one costs memory. */
const DEFAULT_THREADS_AT_MOST = 8;
const THREADS_AT_MOST = 256;
/**
 * A job over fewer bytes than this does without workers. Each takes a tenth of a second to start, and then compiles
 * its hot code anew. The limit is lower for a caller that has other things to do.
 */
const INLINE_BYTES = { waiting: 96 * 1024 * 1024, busy: 16 * 1024 * 1024 };
/**
 * With less decoding left than this, helpers would cost more than they save. They take a tenth of a second to get
 * warm, and on two cores that is taken from the compilers' threads and from the caller.
 */
const HELPERS_PAY_FROM_MS = availableParallelism() > 2 ? 150 : 350;
const ATTEMPTS = 3;
/** An export hashes the dump and one output side by side. */
const HASH_THREADS = 2;
/** Tasks keep almost nothing, so a small nursery is enough and a wide pool stays small. */
const YOUNG_GENERATION_MB = 8;

/** Each lane has its own workers, so that a quick task never waits behind a long one. */
type Lane = 'view' | 'estimate' | 'probe' | 'hash' | 'bulk' | 'helper';

/** A waiting caller does these itself. They are short, so a cancel still gets in. */
const SHORT_TASKS: readonly TaskName[] = [
  'examineRead',
  'judgeSlice',
  'remapRegions',
  'tableFindings',
  'needsSpare',
  'findCutContent',
];

const LONG_LANES: readonly Lane[] = ['hash', 'bulk'];
/** Only Linux gives one thread a priority in this way without slowing the others. */
const BACKGROUND_NICENESS = process.platform === 'linux' ? 15 : 0;

const LANES: Partial<Record<TaskName, Lane>> = {
  readRaw: 'view',
  readPages: 'view',
  samplePartitions: 'estimate',
  readFilePart: 'probe',
  traceFileByte: 'probe',
  ownersOf: 'probe',
  columnStats: 'probe',
  guessGeometry: 'probe',
  isOneImage: 'probe',
  fitPreset: 'probe',
  resolvePreset: 'probe',
  hashSource: 'hash',
  hashOutput: 'hash',
};

export interface PoolOptions {
  /** How many workers decode at once. One per core if absent, up to 8. */
  readonly threads?: number;
  /** Whether long jobs give way to other work, such as drawing a window. */
  readonly background?: boolean;
  /** The calling thread only waits for its jobs, as a command's does, so it may as well work. */
  readonly callerWaits?: boolean;
  /** The bundled worker, if it is not the build's. */
  readonly workerFile?: string;
}

/** Worker threads, started when they are first needed and replaced when they die. */
export class Pool {
  readonly threads: number;
  inlineBytes: number;
  private readonly callerWaits: boolean;
  private readonly background: boolean;
  private readonly workerFile: string;
  private readonly lanes = new Map<Lane, Promise<Piscina>>();
  private readonly dropped = new WeakSet<Piscina>();
  private closed = false;
  private readonly slices = new SliceQueue((message) => this.runIn('helper', message));

  constructor({ threads, background = false, callerWaits = false, workerFile }: PoolOptions) {
    if (threads !== undefined && (!Number.isInteger(threads) || threads < 1 || threads > THREADS_AT_MOST)) {
      throw new InputError(`threads must be a whole number from 1 to ${THREADS_AT_MOST}, not ${threads}.`);
    }
    this.background = background;
    this.callerWaits = callerWaits;
    // More workers than cores would only take turns, and each costs memory.
    this.threads = Math.min(threads ?? DEFAULT_THREADS_AT_MOST, availableParallelism());
    this.inlineBytes = INLINE_BYTES[callerWaits && threads === undefined ? 'waiting' : 'busy'];
    this.workerFile = workerFile ?? bundlePath('worker.js');
  }

  /**
   * Runs a task in its lane, or gives nothing if a waiting caller should do it. Such a caller decodes too, beside one
   * worker less: it is warm, and gets through 100 MB and more while they start. Once other work has started the full
   * pool, that takes over.
   */
  run(message: TaskMessage): Promise<TaskReply> | undefined {
    const { name } = message;
    const callerWorks = this.callerWaits && !(this.threads > 1 && this.lanes.has('bulk'));
    if (callerWorks && SHORT_TASKS.includes(name)) return undefined;
    if (!callerWorks || name !== 'decodeSlice') return this.runIn(LANES[name] ?? 'bulk', message);
    this.wakeHelpers(message);
    return this.slices.run(message);
  }

  /** On two cores the hashes have the other one, and a helper would only add the cost of its start. */
  private wakeHelpers(slice: TaskMessage): void {
    if (this.lanes.has('helper') || this.threads <= (this.lanes.has('hash') ? HASH_THREADS : 1)) return;
    if (this.slices.pace.msFrom(slice.input as Slice) < HELPERS_PAY_FROM_MS) return;
    for (let helper = 1; helper < this.threads; helper++) {
      this.lane('helper')
        .then((helpers) => helpers.run({ ...slice, name: 'rehearseSlice' } satisfies TaskMessage))
        .then(() => this.slices.addHelper())
        // The caller then goes on without it.
        .catch(() => {});
    }
  }

  warmUp(): void {
    this.inlineBytes = -1;
    // A lane that cannot start reports it to its first task.
    for (const lane of ['view', 'probe', 'estimate', 'bulk'] as const) this.lane(lane).catch(() => {});
  }

  /** Every task gives the same result when it is run again, so one whose worker dies is simply retried. */
  private async runIn(lane: Lane, message: TaskMessage): Promise<TaskReply> {
    for (let attempt = 1; ; attempt++) {
      if (this.closed) throw new Error('The engine is closed.');
      const workers = await this.lane(lane);
      try {
        return await workers.run(message);
      } catch (cause) {
        if (attempt < ATTEMPTS) continue;
        const reason = cause instanceof Error ? cause.message : String(cause);
        throw new InputError(
          `A worker thread stopped ${ATTEMPTS} times on the same task (${reason}). If memory is short, use fewer threads.`,
          { cause },
        );
      }
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    const lanes = [...this.lanes.values()];
    this.lanes.clear();
    await Promise.allSettled(lanes.map(async (lane) => (await lane).destroy()));
  }

  private lane(lane: Lane): Promise<Piscina> {
    const workers = this.lanes.get(lane) ?? this.start(lane);
    this.lanes.set(lane, workers);
    return workers;
  }

  private async start(lane: Lane): Promise<Piscina> {
    const { Piscina } = await import('piscina');
    const threads = {
      view: 1,
      estimate: 1,
      probe: 1,
      hash: HASH_THREADS,
      bulk: this.threads,
      helper: this.threads - 1,
    }[lane];
    const workers = new Piscina({
      filename: this.workerFile,
      // Only an export has a second hash to take.
      minThreads: lane === 'hash' ? 1 : threads,
      idleTimeout: Infinity,
      maxThreads: threads,
      concurrentTasksPerWorker: lane === 'helper' ? SLICES_PER_HELPER : 1,
      stricterFIFO: true,
      niceIncrement: this.background && LONG_LANES.includes(lane) ? BACKGROUND_NICENESS : 0,
      // The worker is bundled, and needs none of the loaders that this thread may have been started with.
      execArgv: [],
      recordTiming: false,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
    // A worker that dies while idle has lost nothing, and is replaced.
    workers.on('error', () => {});
    workers.on('workerDestroy', () => setImmediate(() => this.dropIfEmpty(lane, workers)));
    return workers;
  }

  /** Piscina gives up on workers that die as they start, and would leave their tasks waiting for ever. */
  private dropIfEmpty(lane: Lane, workers: Piscina): void {
    // A second `destroy` during the first would make Piscina start new workers.
    if (this.closed || workers.threads.length > 0 || this.dropped.has(workers)) return;
    this.dropped.add(workers);
    this.lanes.delete(lane);
    void workers.destroy();
  }
}
