import { constants } from 'node:fs';
import { link, lstat, open, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { OutputExistsError, writing } from './errors';
import { move } from './in-use';
import { createTemporary, removeTemporary } from './temporaries';

/** Without O_CREAT, so that a discarded file stays gone. */
const APPEND = constants.O_WRONLY | constants.O_APPEND;

/** A place in an output that is not yet under its final name. */
export interface Destination {
  readonly temporary: string;
  /** The final name, for messages. */
  readonly path: string;
  readonly offset: number;
}

/** Runs a file's wait for the disk, now or when its turn comes. */
export type SyncQueue = (sync: () => Promise<void>) => Promise<void>;

/**
 * A file that grows under a hidden name, and takes its real one only when it is whole and on disk. It holds no
 * handle between writes, so a job may have more of them than the system has handles.
 */
export class PendingFile {
  private flushing?: Promise<void>;
  private flushError?: unknown;
  private sealing?: Promise<void>;

  private constructor(
    readonly path: string,
    readonly temporary: string,
    private readonly inTurn: SyncQueue,
  ) {}

  static async create(
    path: string,
    mode: number,
    inTurn: SyncQueue = (sync) => sync(),
  ): Promise<PendingFile> {
    return new PendingFile(
      path,
      await writing(path, createTemporary(dirname(path), 'partial', mode)),
      inTurn,
    );
  }

  /** For a worker to write to. */
  at(offset: number): Destination {
    return { temporary: this.temporary, path: this.path, offset };
  }

  append(content: string | Uint8Array): Promise<void> {
    return writing(this.path, writeFile(this.temporary, content, { flag: APPEND }));
  }

  /** Starts sending what is written so far to the disk, so that `seal` has little left to wait for. */
  flushAhead(): void {
    this.flushing ??= this.sync('datasync')
      // The system reports a failed write only once, so it has to be remembered.
      .catch((error) => void (this.flushError ??= error))
      .finally(() => (this.flushing = undefined));
  }

  /** Ends the writing, and waits until the disk has it all. */
  seal(): Promise<void> {
    this.sealing ??= writing(this.path, this.syncAll());
    return this.sealing;
  }

  async publish(replace: boolean): Promise<void> {
    await this.seal();
    await writing(this.path, replace ? move(this.temporary, this.path) : this.linkIfFree());
    await this.discard();
  }

  /** Leaves a published file alone. */
  discard(): Promise<void> {
    return removeTemporary(this.temporary);
  }

  private async syncAll(): Promise<void> {
    await this.flushing;
    if (this.flushError) throw this.flushError;
    await this.sync('sync');
  }

  private sync(method: 'sync' | 'datasync'): Promise<void> {
    return this.inTurn(async () => {
      const handle = await open(this.temporary, 'r+');
      await handle[method]().finally(() => handle.close());
    });
  }

  /** A link fails if the name is taken, where a rename would replace a file that has appeared meanwhile. */
  private async linkIfFree(): Promise<void> {
    try {
      await link(this.temporary, this.path);
    } catch {
      if (await lstat(this.path).catch(() => undefined)) throw new OutputExistsError([this.path]);
      // FAT and some network file systems have no links.
      await move(this.temporary, this.path);
    }
  }
}
