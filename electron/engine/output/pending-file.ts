import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { type FileHandle, link, lstat, open, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { errorCode, OutputExistsError, writeError } from './errors';

const TEMPORARY_NAME = /^\.nandscope-(\d+)-[0-9a-f]{12}\.partial$/;

const unfinished = new Set<string>();
process.on('exit', () => unfinished.forEach((path) => rmSync(path, { force: true })));

/** A place in an output that is not yet under its final name. */
export interface Destination {
  readonly temporary: string;
  /** The final name, for messages. */
  readonly path: string;
  readonly offset: number;
}

/** A file that grows under a hidden name, and takes its real one only when it is whole and on disk. */
export class PendingFile {
  private flushing?: Promise<void>;
  private flushError?: unknown;
  private sealing?: Promise<void>;

  private constructor(
    readonly path: string,
    readonly temporary: string,
    private readonly handle: FileHandle,
  ) {}

  static async create(path: string, mode?: number): Promise<PendingFile> {
    const name = `.nandscope-${process.pid}-${randomBytes(6).toString('hex')}.partial`;
    const temporary = join(dirname(path), name);
    const handle = await writing(path, open(temporary, 'wx', mode));
    unfinished.add(temporary);
    return new PendingFile(path, temporary, handle);
  }

  /** For a worker to write to. */
  at(offset: number): Destination {
    return { temporary: this.temporary, path: this.path, offset };
  }

  append(content: string | Uint8Array): Promise<void> {
    return writing(this.path, this.handle.writeFile(content));
  }

  /** Starts sending what is written so far to the disk, so that `seal` has little left to wait for. */
  flushAhead(): void {
    this.flushing ??= this.handle
      .datasync()
      // The system reports a failed write only once, so it has to be remembered.
      .catch((error) => void (this.flushError ??= error))
      .finally(() => (this.flushing = undefined));
  }

  /** Ends the writing, and waits until the disk has it all. */
  seal(): Promise<void> {
    this.sealing ??= writing(this.path, this.syncAndClose());
    return this.sealing;
  }

  async publish(replace: boolean): Promise<void> {
    await this.seal();
    await writing(this.path, replace ? rename(this.temporary, this.path) : this.renameIfFree());
    unfinished.delete(this.temporary);
  }

  /** Does nothing once the file is published. It never throws, since it runs after other errors. */
  async discard(): Promise<void> {
    if (!unfinished.has(this.temporary)) return;
    // Closing waits for a running flush, and a cancelled job should not.
    this.handle.close().catch(() => {});
    await rm(this.temporary, { force: true }).catch(() => {});
    unfinished.delete(this.temporary);
  }

  private async syncAndClose(): Promise<void> {
    await this.flushing;
    if (this.flushError) throw this.flushError;
    await this.handle.sync();
    await this.handle.close();
  }

  /** A link fails if the name is taken, where a rename would replace a file that has appeared meanwhile. */
  private async renameIfFree(): Promise<void> {
    try {
      await link(this.temporary, this.path);
    } catch {
      if (await lstat(this.path).catch(() => undefined)) throw new OutputExistsError([this.path]);
      // FAT and some network file systems have no links.
      return rename(this.temporary, this.path);
    }
    await rm(this.temporary);
  }
}

/** Whether file names may hold a colon in `directory`, which need not exist yet. FAT and exFAT refuse them. */
export async function takesColons(directory: string): Promise<boolean> {
  if (process.platform === 'win32') return false;
  const probe = join(directory, `.nandscope:${randomBytes(6).toString('hex')}`);
  try {
    await writeFile(probe, '', { flag: 'wx' });
    await rm(probe);
    return true;
  } catch (error) {
    const isMissing = errorCode(error) === 'ENOENT' && !(await lstat(directory).catch(() => undefined));
    return isMissing && takesColons(dirname(directory));
  }
}

/** Removes the temporary files that a killed process left in `directory`. */
export async function sweepAbandoned(directory: string): Promise<void> {
  for (const name of await readdir(directory).catch(() => [])) {
    const owner = TEMPORARY_NAME.exec(name)?.[1];
    if (owner && !isRunning(Number(owner))) await rm(join(directory, name)).catch(() => {});
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) !== 'ESRCH';
  }
}

export async function writing<T>(path: string, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    throw writeError(path, error);
  }
}
