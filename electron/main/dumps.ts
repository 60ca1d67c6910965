import type { Dump, DumpSpec, Engine, JobOptions } from '../engine';
import type { DumpFiles, DumpSetup, OpenDump } from '../protocol';
import { Refusal } from './ipc/refusal';

/** One opening of some files, in all the shapes that it has been read in. */
interface Opening {
  readonly files: DumpFiles;
  readonly first: Dump;
  readonly shapes: Map<number, Dump>;
  /** The window, and each job that is under way. The last to finish releases the files. */
  users: number;
}

function shapeOf({ files, form, pageSizes }: DumpSetup): Omit<DumpSpec, 'paths'> {
  return { ...form, join: files.join, geometry: pageSizes };
}

/** The dump that the window has open. The page knows it only by ids. */
export class Dumps {
  private current?: Opening;
  private lastId = 0;

  constructor(private readonly engine: Engine) {}

  /** No output may replace one of these. */
  get files(): Dump['originals'] {
    return this.current?.first.originals ?? [];
  }

  async open(setup: DumpSetup, job: JobOptions): Promise<OpenDump> {
    const first = await this.engine.open({ ...setup.files, ...shapeOf(setup) }, job);
    if (job.signal?.aborted) this.engine.release(first);
    job.signal?.throwIfAborted();
    this.close();
    this.current = { files: setup.files, first, shapes: new Map(), users: 1 };
    return this.add(this.current, first, setup);
  }

  reshape(id: number, shape: Omit<DumpSetup, 'files'>): OpenDump {
    const [opening, dump] = this.find(id);
    const setup = { files: opening.files, ...shape };
    return this.add(opening, this.engine.reshape(dump, shapeOf(setup)), setup);
  }

  /** The dump stays readable until `work` ends, even if the window has moved on to another. */
  async use<Result>(id: number, work: (dump: Dump) => Promise<Result>): Promise<Result> {
    const [opening, dump] = this.find(id);
    opening.users++;
    try {
      return await work(dump);
    } finally {
      this.leave(opening);
    }
  }

  close(): void {
    if (this.current) this.leave(this.current);
    this.current = undefined;
  }

  private find(id: number): [Opening, Dump] {
    if (id > this.lastId) throw new Refusal(`No dump has the id ${id}.`);
    const dump = this.current?.shapes.get(id);
    // A request may cross with the reply that replaced its dump.
    if (!this.current || !dump) throw new DOMException('That dump is closed.', 'AbortError');
    return [this.current, dump];
  }

  private add({ shapes }: Opening, dump: Dump, { files, form, pageSizes }: DumpSetup): OpenDump {
    shapes.set(++this.lastId, dump);
    const { size, geometry, warnings } = dump;
    const woven = dump.spec.geometry && (geometry ?? pageSizes);
    return { id: this.lastId, setup: { files, form, pageSizes: woven }, size, pageSizes: geometry, warnings };
  }

  private leave(opening: Opening): void {
    if (--opening.users === 0) this.engine.release(opening.first);
  }
}
