import { InputError } from '../../../core/errors';

const NAMED_AT_MOST = 3;

/** The window asks, and tries again with force. */
export class OutputExistsError extends InputError {
  constructor(readonly paths: readonly string[]) {
    const others = paths.length - NAMED_AT_MOST;
    const names = paths.slice(0, NAMED_AT_MOST).join(', ') + (others > 0 ? ` and ${others} more` : '');
    const [exist, them] = paths.length === 1 ? ['exists', 'it'] : ['exist', 'them'];
    super(`${names} already ${exist}. Write elsewhere, or use --force to replace ${them}.`);
  }
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOSPC: 'the disk is full. Free some space, or write elsewhere',
  EDQUOT: 'your disk quota is used up. Free some space, or write elsewhere',
  EFBIG: 'the file is too large for this file system or for your limits. Write elsewhere',
  EACCES: 'permission denied. Choose a folder that you may write to',
  EPERM: 'permission denied. Choose a folder that you may write to',
  EBUSY: 'another program has it open. Close it there, and try again',
  EROFS: 'the file system is read-only. Write elsewhere',
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'a part of its path is a file, not a folder',
  EEXIST: 'it is a file, not a folder',
  ENAMETOOLONG: 'its name is too long',
  EMFILE: 'this process may open no more files. Raise the limit with "ulimit -n", or use fewer threads',
  ENFILE: 'the system has no file handles left. Close other programs',
  EISDIR: 'it is a folder. Name an ordinary file',
  EIO: 'the disk reported an I/O error',
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Puts a failed system call into words. Any other error passes through. */
export function writeError(path: string, error: unknown): unknown {
  const code = errorCode(error);
  if (!code || !(error instanceof Error) || !('syscall' in error)) return error;
  return new InputError(`Cannot write ${path}: ${CAUSES[code] ?? error.message}.`, { cause: error });
}

export async function writing<T>(path: string, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    throw writeError(path, error);
  }
}
