import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { InputError } from '../../core/errors';
import type { Work } from '../protocol';
import { dumpSpec, keptCase } from './ipc/schemas';
import { readVersioned, writeVersioned } from './versioned-file';

/** A drag makes many edits a second. They reach the disk at most this much later. */
const WRITE_DELAY_MS = 250;

const schema = z.object({
  pid: z.int().positive(),
  files: dumpSpec,
  text: z.string(),
  path: z.string().optional(),
  digest: z.string().optional(),
  keyFiles: z.record(z.string(), z.base64()),
  kept: keptCase.optional(),
});

function mapValues<From, To>(record: Readonly<Record<string, From>>, convert: (value: From) => To) {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, convert(value)]));
}

function isAnotherLiveProcess(pid: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    return pid !== process.pid && process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Keeps unsaved edits on disk. Each window has a file of its own, so that several can run at once. */
export class Recovery {
  unsaved?: Work;
  /** A field of the page holds typed text that `unsaved` does not have yet. */
  hasDraft = false;
  private readonly folder: string;
  private file: string;
  private offered?: string;
  private timer?: NodeJS.Timeout;

  constructor(userData: string) {
    this.folder = join(userData, 'recovery');
    this.file = this.newFile();
  }

  keep(unsaved: Work | undefined): void {
    this.unsaved = unsaved;
    if (unsaved) this.timer ??= setTimeout(() => this.flush(), WRITE_DELAY_MS);
    else this.flush();
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (!this.unsaved) return rmSync(this.file, { force: true });
    const { files, document, kept } = this.unsaved;
    const keyFiles = mapValues(document.keyFiles, (bytes) => Buffer.from(bytes).toString('base64'));
    writeVersioned(this.file, { pid: process.pid, files, ...document, keyFiles, kept });
  }

  /** The page is gone. Its edits stay on disk, for the next page to be offered. */
  abandon(): void {
    this.flush();
    this.unsaved = undefined;
    this.hasDraft = false;
    this.file = this.newFile();
  }

  /** The newest edits that no running window owns. They stay on disk until `forgetOffered`. */
  offer(onProblem: (message: string) => void): Work | undefined {
    const names = existsSync(this.folder) ? readdirSync(this.folder) : [];
    for (const name of names
      .filter((each) => each.endsWith('.json'))
      .sort()
      .reverse()) {
      try {
        const saved = readVersioned(join(this.folder, name), schema);
        if (!saved || isAnotherLiveProcess(saved.pid)) continue;
        this.offered = join(this.folder, name);
        const keyFiles = mapValues(saved.keyFiles, (text) => new Uint8Array(Buffer.from(text, 'base64')));
        const { files, text, path, digest, kept } = saved;
        return { files, document: { text, path, digest, keyFiles }, kept };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        onProblem(error.message);
      }
    }
    return undefined;
  }

  forgetOffered(): void {
    this.flush();
    if (this.offered) rmSync(this.offered, { force: true });
    this.offered = undefined;
  }

  private newFile(): string {
    return join(this.folder, `${Date.now()}-${randomUUID()}.json`);
  }
}
