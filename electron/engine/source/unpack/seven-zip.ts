import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { FileNode } from '../../../../core/input';
import { bundlePath } from '../../bundles';
import type { PrepareOptions } from '../types';

export interface ArchiveRun {
  readonly file: FileNode;
  readonly args: readonly string[];
  /** Its one entry counts the chunks that are sent and not yet written. */
  readonly underway: Int32Array;
}

export type ArchiveMessage = { bytes: Uint8Array; position: number } | { status: number; errors: string[] };

/** No progress among the output, no prompt for a password, and no wildcards in names. */
const SWITCHES = ['-bsp0', '-pnone', '-spd', '-y'];

/** Runs a command of 7-Zip on `file`, and gives what was wrong with the archive, if anything. */
export async function runSevenZip(
  file: FileNode,
  [command, names = []]: [readonly string[], (readonly string[])?],
  onOutput: (bytes: Uint8Array) => void,
  { signal, onProgress }: PrepareOptions,
): Promise<string | undefined> {
  const underway = new Int32Array(new SharedArrayBuffer(4));
  const args = [...command, ...SWITCHES, '--', '/archive', ...names];
  const worker = new Worker(bundlePath('archive-thread.js'), {
    workerData: { file, args, underway } satisfies ArchiveRun,
    execArgv: [],
  });
  try {
    for await (const [message] of on(worker, 'message', { signal }) as AsyncIterable<[ArchiveMessage]>) {
      if ('status' in message) return message.status === 0 ? undefined : reasonIn(message.errors);
      onOutput(message.bytes);
      onProgress?.(message.position, file.size);
      Atomics.sub(underway, 0, 1);
      Atomics.notify(underway, 0);
    }
  } catch (error) {
    signal?.throwIfAborted();
    if (typeof error !== 'number') throw error;
  } finally {
    await worker.terminate();
  }
  // An exception of C++ arrives as a bare number. An encrypted list of files causes one.
  return 'it is damaged or encrypted';
}

/** "ERROR: CRC Failed : dump.bin" gives "CRC Failed". */
function reasonIn(lines: readonly string[]): string {
  const reasons = lines.map((line) =>
    line.replace(/^(ERRORS?|WARNINGS?):\s*(\/archive\s*:?\s*)*| : .*$/g, '').trim(),
  );
  return reasons.findLast((reason) => reason !== '') ?? 'it cannot be read';
}
