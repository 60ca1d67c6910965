import { createHash } from 'node:crypto';
import { readSync } from 'node:fs';
import { InputError } from '../../../core/errors';
import type { Algorithm } from '../../../core/hashes';
import { writeError } from '../output/errors';
import type { Destination } from '../output/pending-file';
import type { SourcePlan } from '../source';
import { scratch, type TaskContext } from './context';

/** Small enough to stay in the processor's cache between reading and hashing. */
const CHUNK_BYTES = 256 * 1024;
const LOOK_AGAIN_MS = 5;
/** Stands for a count of bytes when an output will not be finished. */
export const ABANDONED = -1n;

/** A count of bytes that two threads share. */
export function sharedCount(): BigInt64Array {
  return new BigInt64Array(new SharedArrayBuffer(8));
}

/** One sum for each of `algorithms`, all in one pass. */
export function hashSource(
  input: { source: SourcePlan; algorithms: readonly Algorithm[]; hashed: BigInt64Array },
  context: TaskContext,
): Partial<Record<Algorithm, string>> {
  const source = context.open(input.source);
  const hashes = input.algorithms.map((algorithm) => createHash(algorithm));
  for (let offset = 0; offset < source.size; offset += CHUNK_BYTES) {
    const chunk = scratch(Math.min(CHUNK_BYTES, source.size - offset));
    source.read(offset, chunk);
    for (const hash of hashes) hash.update(chunk);
    Atomics.store(input.hashed, 0, BigInt(offset + chunk.length));
  }
  return Object.fromEntries(input.algorithms.map((algorithm, i) => [algorithm, hashes[i].digest('hex')]));
}

interface OutputToHash extends Omit<Destination, 'offset'> {
  readonly size: number;
  /** How many bytes from the start are written, or ABANDONED. */
  readonly written: BigInt64Array;
  readonly hashed: BigInt64Array;
}

/** Follows the writers through an output, so the hash is of what the file holds and nobody waits for it. */
export function hashOutput(output: OutputToHash, context: TaskContext): string | null {
  if (Atomics.load(output.written, 0) === ABANDONED) return null;
  const descriptor = context.openOutput(output);
  const hash = createHash('sha256');
  for (let offset = 0; offset < output.size;) {
    context.throwIfStopped();
    const written = Atomics.load(output.written, 0);
    if (written === ABANDONED) return null;
    if (written <= offset) {
      Atomics.wait(output.written, 0, written, LOOK_AGAIN_MS);
      continue;
    }
    const chunk = scratch(Math.min(CHUNK_BYTES, Number(written) - offset));
    const count = readBack(descriptor, chunk, offset, output.path);
    hash.update(chunk.subarray(0, count));
    offset += count;
    Atomics.store(output.hashed, 0, BigInt(offset));
  }
  return hash.digest('hex');
}

export function readBack(descriptor: number, into: Uint8Array, offset: number, path: string): number {
  try {
    const count = readSync(descriptor, into, 0, into.length, offset);
    if (count === 0) throw new InputError(`Cannot write ${path}: another program has cut it short.`);
    return count;
  } catch (error) {
    throw writeError(path, error);
  }
}
