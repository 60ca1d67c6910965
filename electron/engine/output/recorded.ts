import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { lstat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { linkTarget } from '../paths';

/** A file as the records of an earlier run describe it. */
export interface RecordedFile {
  /** From the run's folder, with forward slashes. */
  readonly file: string;
  readonly size?: number;
  readonly sha256?: string | null;
  /** Of a symbolic link. */
  readonly target?: string;
}

/** A file that was changed since holds its user's work, and is no longer the earlier run's. */
export async function isAsRecorded(path: string, { size, sha256, target }: RecordedFile): Promise<boolean> {
  try {
    if (target !== undefined) return linkTarget(path) === target;
    const stats = await lstat(path);
    if (!stats.isFile() || stats.size !== (size ?? stats.size)) return false;
    if (!sha256) return true;
    const hash = createHash('sha256');
    await pipeline(createReadStream(path), hash);
    return hash.digest('hex') === sha256;
  } catch {
    return false;
  }
}
