import { closeSync, openSync, writeSync } from 'node:fs';
import { serialize } from 'node:v8';
import { Decoder } from '../../../core/ecc/decoder';
import { type OutputLayout, withoutSpare } from '../../../core/layout/layout';
import type { BlockOverrides, Layout } from '../../../core/layout/model';
import { memoize } from '../../../core/memoize';
import type { ByteSource } from '../../../core/source';
import { writeError } from '../output/errors';
import type { Destination } from '../output/pending-file';
import { CorrectedChip } from '../../../core/volume';
import { findDies } from '../../../core/volume/bad-blocks';
import type { SharedLayout } from './shared-layout';
import { type Dump, openSource, type SourcePlan } from '../source';

const DECODERS_KEPT = 8;

const decoderFor = memoize(
  DECODERS_KEPT,
  (id: number, { appendsSpare = false }: OutputLayout) => `${id} ${appendsSpare}`,
  (_, layout) => new Decoder(layout),
);

const tablesOf = memoize(
  DECODERS_KEPT,
  (key: string, ..._: Parameters<typeof findDies>) => key,
  (_, pages, rule) => findDies(pages, rule),
);

/** What a task needs to read the corrected chip. */
export interface OnChip {
  readonly dump: Dump;
  readonly shared: SharedLayout;
  readonly overrides?: BlockOverrides;
}

/**
 * What one task has open. Opening a file costs microseconds, so nothing stays open between tasks: an idle worker
 * holds no dump, and a late one cannot write through a descriptor that has since gone to another file.
 */
export class TaskContext {
  private readonly closers: (() => void)[] = [];

  constructor(private readonly stopped: Int32Array) {}

  throwIfStopped(): void {
    if (Atomics.load(this.stopped, 0)) throw new Error('The job has stopped.');
  }

  /** Its reads throw once the job stops, which is how any task is cancelled. */
  open(plan: SourcePlan): ByteSource {
    const source = openSource(plan);
    this.closers.push(() => source.close());
    return {
      size: source.size,
      read: (offset, into) => {
        this.throwIfStopped();
        source.read(offset, into);
      },
    };
  }

  /** The decoders and the bad-block tables of `shared` are kept from task to task. */
  chip({ dump, shared, overrides }: OnChip, source = this.open(dump.plan)): CorrectedChip {
    const isShared = (layout: Layout) => withoutSpare(layout) === withoutSpare(shared.layout);
    const decoderOf = (layout: Layout) =>
      isShared(layout) ? decoderFor(shared.id, layout) : new Decoder(layout);
    // A plan names each file's identity and times, so it tells one dump from any other.
    const diesOf: typeof findDies = (pages, rule) =>
      isShared(pages.layout)
        ? tablesOf(`${shared.id} ${serialize(dump.plan).toString('latin1')}`, pages, rule)
        : findDies(pages, rule);
    return new CorrectedChip(source, {
      gaps: dump.gaps,
      rescues: dump.rescues,
      overrides,
      decoderOf,
      diesOf,
    });
  }

  /** Opens a file that is being written. It never creates one, so a discarded output stays gone. */
  openOutput({ temporary, path }: Omit<Destination, 'offset'>): number {
    try {
      const descriptor = openSync(temporary, 'r+');
      this.closers.push(() => closeSync(descriptor));
      return descriptor;
    } catch (error) {
      throw writeError(path, error);
    }
  }

  /** A function that writes its bytes after those of its last call. */
  writer(destination: Destination): (bytes: Uint8Array) => void {
    const descriptor = this.openOutput(destination);
    let position = destination.offset;
    return (bytes) => {
      this.throwIfStopped();
      try {
        for (let done = 0; done < bytes.length;) {
          done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
        }
      } catch (error) {
        throw writeError(destination.path, error);
      }
      position += bytes.length;
    };
  }

  close(): void {
    this.closers.forEach((close) => close());
  }
}

let scratchBytes = new Uint8Array(0);

/** This thread's one reusable buffer, so that a long job leaves no garbage. Valid until the next call. */
export function scratch(length: number): Uint8Array {
  if (scratchBytes.length < length) scratchBytes = new Uint8Array(length);
  return scratchBytes.subarray(0, length);
}
