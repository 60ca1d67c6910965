import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { InputError } from '../../../core/errors';
import type { FileNode } from '../../../core/input';
import { identityOf } from '../paths';
import { mapFile, type Mapping } from './mapping';
import type { ClosableSource } from './types';

/** Below these sizes, loading koffi or faulting pages in costs more than the whole read. */
const MIN_MAPPED_FILE = 4 * 1024 * 1024;
const MIN_MAPPED_READ = 64 * 1024;
const MAX_POSITIONAL_READ = 2 ** 30;

const ADVICE: Readonly<Record<string, string>> = {
  ENOENT: 'Check the path.',
  EACCES: 'Check its permissions.',
  EIO: 'Check the drive, or copy the dump to another one.',
  EMFILE: 'Raise the limit ("ulimit -n"), or use fewer threads.',
  ENFILE: 'The system has run out of file handles: close other programs.',
};

/** The system's words for a failed call, such as "no space left on device". */
export function systemReason(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

function attempt<T>(name: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const advice = ADVICE[(error as NodeJS.ErrnoException).code ?? ''] ?? '';
    throw new InputError(`Cannot read ${name}: ${systemReason(error)}. ${advice}`.trimEnd(), {
      cause: error,
    });
  }
}

/** Notes how a file is now, or says why it cannot be a dump. */
export function inspectFile(path: string, name = path): FileNode {
  const stats = attempt(name, () => statSync(path, { bigint: true }));
  if (stats.isDirectory()) throw new InputError(`${name} is a directory. Name the dump file in it.`);
  if (!stats.isFile()) {
    throw new InputError(`${name} is a pipe or a device, not a file. Copy its bytes to a file first.`);
  }
  if (stats.size === 0n) throw new InputError(`${name} is empty: it holds no pages.`);
  return {
    kind: 'file',
    size: Number(stats.size),
    path,
    name,
    identity: identityOf(stats),
    modified: stats.mtimeNs,
    touched: stats.ctimeNs,
  };
}

/** Opens a file read-only. Every read proves afterwards that the file is still the one that was inspected. */
export function openFile(file: FileNode): ClosableSource {
  const { name, size } = file;
  let descriptor: number | undefined = attempt(name, () => openSync(file.path, 'r'));
  const hadLinks = fstatSync(descriptor).nlink > 0;
  let mapping: Mapping | undefined;
  let mappable = size >= MIN_MAPPED_FILE;

  function copyMapped(from: number, offset: number, into: Uint8Array): boolean {
    if (!mappable || into.length < MIN_MAPPED_READ) return false;
    mapping ??= mapFile(from);
    // After a failure, positional reads either work or name the cause.
    mappable = mapping?.copy(offset, into) ?? false;
    return mappable;
  }

  function copyPositional(from: number, offset: number, into: Uint8Array): boolean {
    for (let done = 0; done < into.length;) {
      const length = Math.min(into.length - done, MAX_POSITIONAL_READ);
      const count = attempt(name, () => readSync(from, into, done, length, offset + done));
      if (count === 0) return false;
      done += count;
    }
    return true;
  }

  /** A mapping reads zeros between a shrunken file's end and the end of that memory page, without a fault. */
  function describeChange(from: number): string | undefined {
    const now = attempt(name, () => fstatSync(from, { bigint: true }));
    if (now.size < size) return `shrank from ${size} to ${now.size} bytes`;
    if (hadLinks && now.nlink === 0n) return 'was deleted or replaced';
    if (now.size > size || now.mtimeNs !== file.modified) return 'was changed';
    return now.ctimeNs === file.touched ? undefined : 'was changed, moved or given other permissions';
  }

  return {
    size,
    read(offset, into) {
      if (descriptor === undefined) throw new Error(`${name} is closed`);
      const whole = copyMapped(descriptor, offset, into) || copyPositional(descriptor, offset, into);
      const change = describeChange(descriptor) ?? (whole ? undefined : 'ended early');
      if (change) throw new InputError(`${name} ${change} while it was being read. Open it again.`);
    },
    close() {
      mapping?.close();
      if (descriptor !== undefined) closeSync(descriptor);
      descriptor = undefined;
    },
  };
}
