import { fstatSync } from 'node:fs';
import { addAbortSignal } from 'node:stream';
import { isatty } from 'node:tty';
import { InputError } from '../../../core/errors';
import type { FileNode } from '../../../core/input';
import { identityOf } from '../paths';
import type { TempFile } from './temp-file';
import type { PrepareOptions } from './types';

export const STANDARD_INPUT = '-';

/** A dump is read at random and by several threads, so the stream goes into a temporary file first. */
export async function spoolStandardInput(
  temporaryFor: (packed: Pick<FileNode, 'name' | 'path'>) => TempFile,
  { signal }: PrepareOptions,
): Promise<FileNode> {
  if (isatty(0))
    throw new InputError('"-" reads the dump from standard input, which is a terminal. Pipe one in.');
  if (process.stdin.readableEnded)
    throw new InputError('Standard input holds one file, so "-" can be named only once.');
  const into = temporaryFor({ name: 'standard input', path: STANDARD_INPUT });
  try {
    for await (const chunk of signal ? addAbortSignal(signal, process.stdin) : process.stdin)
      into.append(chunk);
  } finally {
    signal?.throwIfAborted();
  }
  const spooled = into.finish();
  try {
    // After "< dump.bin", no output may replace that file.
    return { ...spooled, identity: identityOf(fstatSync(0, { bigint: true })) };
  } catch {
    // Windows cannot describe every handle that it can read.
    return spooled;
  }
}
