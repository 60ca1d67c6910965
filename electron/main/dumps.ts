import { unstoredSpec, type DumpSpec } from '../../core/input';
import { intersect } from '../../core/layout/ranges';
import type { Engine } from '../engine';
import type { JobOptions } from '../engine/requests';
import type { Dump } from '../engine/source';
import type { OpenDump } from '../protocol';
import { Refusal } from './refusal';

/** One opening of some files, in all the shapes that it has been read in. */
interface Opening {
  readonly files: DumpSpec;
  readonly first: Dump;
  readonly shapes: Map<number, Dump>;
  /** The window, and each job that is under way. The last to finish releases the files. */
  users: number;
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

  async open(spec: DumpSpec, job: JobOptions): Promise<OpenDump> {
    const first = await this.engine.openDump(spec, job);
    if (job.signal?.aborted) this.engine.release(first);
    job.signal?.throwIfAborted();
    this.close();
    this.current = { files: unstoredSpec(spec), first, shapes: new Map(), users: 1 };
    return this.add(this.current, first);
  }

  reshape(id: number, form: Omit<DumpSpec, 'paths'>): OpenDump {
    const [opening, dump] = this.find(id);
    return this.add(opening, this.engine.reshape(dump, { ...form, ...opening.files }));
  }

  /** So that a search which takes a whole dump can be aimed at one partition. */
  narrow(id: number, start: number, end: number): number {
    const [opening, dump] = this.find(id);
    if (start >= end || end > dump.size) throw new Refusal(`The dump has no bytes ${start} to ${end}.`);
    const size = end - start;
    const plan = { kind: 'trim', size, inputs: [dump.plan], start };
    const gaps = intersect(dump.gaps, [{ start, end }]).map((gap) => ({
      start: gap.start - start,
      end: gap.end - start,
    }));
    return this.add(opening, { ...dump, plan, size, gaps }).id;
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

  private add({ files, shapes }: Opening, dump: Dump): OpenDump {
    shapes.set(++this.lastId, dump);
    const { spec, plan, size, geometry, findings } = dump;
    return { id: this.lastId, files, spec, plan, size, pageSizes: geometry, findings };
  }

  private leave(opening: Opening): void {
    if (--opening.users === 0) this.engine.release(opening.first);
  }
}
