/** Hidden files that live only as long as their process. Each has its owner's process id in its name. */
import { randomBytes, randomInt } from 'node:crypto';
import { rmSync } from 'node:fs';
import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../../core/errors';
import { errorCode, writing } from './errors';

const TEMPORARY_NAME = /^\.nandscope-(\d+)-[0-9a-f]{12}\.(partial|lock)$/;
const LOCK_PATIENCE_MS = 20_000;
const LONGEST_PAUSE_MS = 100;

/** A worker may still be writing into a folder of a job that was cancelled. */
const WHOLLY = { force: true, recursive: true, maxRetries: 5 };

const own = new Set<string>();
process.on('exit', () => own.forEach((path) => rmSync(path, WHOLLY)));

const temporaryIn = (directory: string, kind: 'partial' | 'lock') =>
  join(directory, `.nandscope-${process.pid}-${randomBytes(6).toString('hex')}.${kind}`);

/** Makes an empty file, and gives its path. */
export async function createTemporary(directory: string, kind: 'partial' | 'lock', mode: number) {
  const path = temporaryIn(directory, kind);
  await writeFile(path, '', { flag: 'wx', mode });
  own.add(path);
  return path;
}

export async function createTemporaryFolder(directory: string): Promise<string> {
  const path = temporaryIn(directory, 'partial');
  await mkdir(path, 0o700);
  own.add(path);
  return path;
}

/** It never throws, since it runs after other errors. */
export async function removeTemporary(path: string): Promise<void> {
  await rm(path, WHOLLY).catch(() => {});
  own.delete(path);
}

/** Removes the temporary files that a killed process left in `directory`. */
export async function sweepAbandoned(directory: string): Promise<void> {
  for (const name of await readdir(directory).catch(() => [])) {
    if (TEMPORARY_NAME.test(name) && !hasOwner(name)) await rm(join(directory, name), WHOLLY).catch(() => {});
  }
}

/**
 * Runs `work` while no other job does so in `directory`. Each job puts down a lock file of its own and then looks
 * for others, so of two that come at once, at least one sees its rival and steps back. The lock of a killed
 * process does not count, and so never has to be broken.
 */
export async function exclusively<T>(directory: string, work: () => Promise<T>): Promise<T> {
  const deadline = Date.now() + LOCK_PATIENCE_MS;
  for (;;) {
    const lock = await writing(directory, createTemporary(directory, 'lock', 0o600));
    try {
      const rival = (await writing(directory, readdir(directory)))
        .filter((name) => name.endsWith('.lock') && hasOwner(name))
        .map((name) => join(directory, name))
        .find((path) => path !== lock);
      if (!rival) return await work();
      if (Date.now() > deadline) {
        throw new InputError(`Another nandscope is writing into ${directory}. If none is, delete ${rival}.`);
      }
    } finally {
      await removeTemporary(lock);
    }
    await sleep(randomInt(LONGEST_PAUSE_MS));
  }
}

function hasOwner(name: string): boolean {
  const pid = TEMPORARY_NAME.exec(name)?.[1];
  try {
    return pid !== undefined && process.kill(Number(pid), 0);
  } catch (error) {
    return errorCode(error) !== 'ESRCH';
  }
}
