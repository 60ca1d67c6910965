/** Holds the files of a folder against their record. */
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { finding, type Finding } from '../../../../core/findings';
import type { RecordedFile } from '../../output/recorded';
import { TREES } from '../../output/trees';
import { SLICE_BYTES } from '../../slices';
import type { Seen } from '../../worker/verify';
import { Hasher } from '../evidence/hasher';

const FILES_PER_TASK = 500;

export interface Expected extends RecordedFile {
  readonly type?: string;
}

export class FileChecker extends Hasher {
  /** What lies at each of the files, which count from `folder`. */
  async lookAt(folder: string, files: readonly Expected[]): Promise<Seen[]> {
    const batches: { paths: string[]; bytes: number }[] = [];
    for (const { file, size = 0 } of files) {
      const last = batches.at(-1);
      const hasRoom = last && last.paths.length < FILES_PER_TASK && last.bytes < SLICE_BYTES;
      if (!hasRoom) batches.push({ paths: [], bytes: 0 });
      batches[batches.length - 1].paths.push(join(folder, file));
      batches[batches.length - 1].bytes += size;
    }
    const work = batches.map(({ paths, bytes }) => ({ paths, hashed: this.count(bytes) }));
    const seen: Seen[] = [];
    for await (const [, some] of this.job.inOrder(work, (next) => this.job.task('lookAtFiles', next))) {
      seen.push(...some);
    }
    return seen;
  }
}

/** A record is text that anyone may have edited, and must not lead a reader out of its folder. */
export const staysInFolder = ({ file }: RecordedFile) =>
  file.split(process.platform === 'win32' ? /[/\\]/ : '/').every((part) => part !== '..' && part !== '');

function describe({ type, target }: { type?: string; target?: string }): string {
  if (target !== undefined) return `a link to "${target}"`;
  return type === 'dir' ? 'a folder' : type === 'other' ? 'a device or a pipe' : 'a file';
}

/** `file` is what messages call it. */
export function differenceOf(
  expected: Omit<Expected, 'file'>,
  seen: Seen,
  file: string,
): Finding | undefined {
  if (seen.type === 'unreadable') return finding('file-missing', { cause: seen.cause }, { file });
  const [recorded, found] = [describe(expected), describe(seen)];
  if (recorded !== found) return finding('other-type', { recorded, found }, { file });
  if (seen.type !== 'file') return undefined;
  const { size = seen.size, sha256 } = expected;
  if (size !== seen.size) return finding('other-size', { size: seen.size, recorded: size }, { file });
  if (!sha256 || sha256 === seen.sha256) return undefined;
  return finding('other-hash', { algorithm: 'SHA-256', recorded: sha256, found: seen.sha256 }, { file });
}

/**
 * What the folder holds beyond the `recorded` files. Anything in an extraction's trees would pass for the dump's, while
 * notes beside the report would not. `folder` is what messages call the directory.
 */
export async function strangersIn(
  directory: string,
  folder: string,
  recorded: readonly string[],
): Promise<Finding[]> {
  const known = new Set<string>();
  for (const file of recorded) {
    for (
      let end = file.length;
      end > 0 && !known.has(file.slice(0, end));
      end = file.lastIndexOf('/', end - 1)
    ) {
      known.add(file.slice(0, end));
    }
  }
  const [added, beside]: [Finding[], string[]] = [[], []];
  async function walk(prefix: string): Promise<void> {
    for (const entry of await readdir(join(directory, prefix), { withFileTypes: true }).catch(() => [])) {
      const file = prefix + entry.name;
      const isInTree = TREES.some((tree) => known.has(tree) && `${file}/`.startsWith(`${tree}/`));
      if (isInTree && entry.isDirectory()) await walk(`${file}/`);
      else if (known.has(file)) continue;
      else if (isInTree) added.push(finding('file-added', {}, { file: join(folder, file) }));
      else beside.push(file);
    }
  }
  await walk('');
  const files = beside.sort();
  return [...added, ...(files.length > 0 ? [finding('unrecorded-files', { files }, { file: folder })] : [])];
}
