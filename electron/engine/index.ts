/** The engine opens dumps and runs operations on them, for the command line and the window alike. */
import type { Operation, Request, Subject } from './operations/operation';
import type { Options } from './options/option';
import { Job } from './pool/job';
import { Pool, type PoolOptions } from './pool/pool';
import type { JobOptions } from './requests';
import { prepareDump, type Dump, type PreparedDump } from './source';
import { openDump, openWorkspace } from './workspace/open';
import type { Context } from './context';
import type { FilesSpec, Workspace, WorkspaceSpec } from './workspace/types';

export type RunOptions<Update> = JobOptions & Pick<Context<Update>, 'onUpdate'>;

export class Engine {
  private readonly pool: Pool;
  /** By the facts about a dump's first file, which all its forms share. */
  private readonly prepared = new Map<Dump['files'][number], PreparedDump>();

  constructor(options: PoolOptions = {}) {
    this.pool = new Pool(options);
  }

  /** Starts the workers now. From then on no job runs on the calling thread, however small. */
  warmUp(): void {
    this.pool.warmUp();
  }

  async close(): Promise<void> {
    this.prepared.forEach((prepared) => prepared.dispose());
    this.prepared.clear();
    await this.pool.close();
  }

  /** A dump with its config. It stays open until it is released. */
  open(spec: WorkspaceSpec, options: JobOptions = {}): Promise<Workspace> {
    return this.lend(options, (context) => openWorkspace(spec, context), { keepsDumps: true });
  }

  /** A dump alone, whose config is yet to be found. */
  openDump(spec: FilesSpec, options: JobOptions = {}): Promise<Dump> {
    return this.lend(options, (context) => openDump(spec, context), { keepsDumps: true });
  }

  /** The same files in another form. Both stay usable until either is released. */
  readonly reshape: Context['reshape'] = (dump, spec) => {
    const prepared = this.prepared.get(dump.files[0]);
    if (!prepared) throw new Error(`${dump.files[0].path} is not open.`);
    return prepared.reshape(spec);
  };

  /** Deletes whatever was unpacked for a dump. */
  readonly release: Context['release'] = (dump) => {
    this.prepared.get(dump.files[0])?.dispose();
    this.prepared.delete(dump.files[0]);
  };

  /** An operation reads a dump in the form that it was opened in, whatever the config's `form` says. */
  run<Reads extends Subject, Table extends Options, Result, Update>(
    operation: Pick<Operation<Reads, Table, Result, Update>, 'run'> & { reads: Reads; options: Table },
    request: NoInfer<Request<Reads, Table>>,
    options: RunOptions<Update> = {},
  ): Promise<Result> {
    return this.lend(options, (context) => operation.run(request, context));
  }

  /** Dumps that `work` opens are released when it fails, and unless they are its result, also when it is done. */
  private async lend<Result, Update>(
    options: RunOptions<Update>,
    work: (context: Context<Update>) => Promise<Result>,
    { keepsDumps = false } = {},
  ): Promise<Result> {
    const { signal, onProgress } = options;
    const opened: Dump[] = [];
    const job: Context['job'] = (bytes, run) => Job.run(this.pool, bytes, options, run);

    const prepare: Context['prepare'] = async (spec) => {
      const prepared = await prepareDump(spec, {
        signal,
        onProgress: (done, total) => onProgress?.({ stage: 'Unpacking', done, total, unit: 'bytes' }),
      });
      this.prepared.set(prepared.dump.files[0], prepared);
      opened.push(prepared.dump);
      signal?.throwIfAborted();
      return prepared.dump;
    };

    const { reshape, release } = this;
    const task: Context['task'] = (name, input) => job(0, (running) => running.task(name, input));
    try {
      const result = await work({ ...options, job, task, prepare, reshape, release });
      if (keepsDumps) opened.length = 0;
      return result;
    } finally {
      opened.forEach(release);
    }
  }
}
