/** The folders of an extraction. They grow together under one hidden name, and then each takes its own. */
import { lstat, readdir } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { InputError } from '../../../core/errors';
import { OutputExistsError, writing } from './errors';
import type { Guard } from './guard';
import { move } from './in-use';
import { isAsRecorded, type RecordedFile } from './recorded';
import { createTemporaryFolder, removeTemporary } from './temporaries';

/** Live files, deleted ones, earlier versions, and the images of UBI volumes. */
export const TREES = ['files', 'deleted', 'earlier', 'volumes'] as const;

const exists = (path: string) => lstat(path).then(Boolean, () => false);

export class PendingTrees {
  private constructor(
    readonly path: string,
    /** Only its owner may enter it, so nobody can plant a link in it meanwhile. */
    readonly temporary: string,
    /** The permission bits that its entries may have. */
    readonly permissions: number,
  ) {}

  static async create(directory: string, guard: Guard, permissions: number): Promise<PendingTrees> {
    const existing: string[] = [];
    for (const path of TREES.map((name) => join(directory, name))) {
      const input = guard.inputPaths.find((each) => (each + sep).startsWith(path + sep));
      if (input)
        throw new InputError(`Cannot replace ${path}: it holds the input ${input}. Write elsewhere.`);
      if (await exists(path)) existing.push(path);
    }
    if (existing.length > 0 && !guard.force) throw new OutputExistsError(existing);
    return new PendingTrees(
      directory,
      await writing(directory, createTemporaryFolder(directory)),
      permissions,
    );
  }

  /** Waiting for the disk after each file would take minutes for a large tree. files.json has their hashes. */
  async seal(): Promise<void> {}

  /** Whatever still lies under the trees' names is the user's, and is moved aside. Gives the names that it then has. */
  async makeRoom(): Promise<string[]> {
    const moved: string[] = [];
    for (const name of TREES) {
      if (!(await exists(join(this.path, name)))) continue;
      let aside = `${name}.kept`;
      for (let copy = 2; await exists(join(this.path, aside)); copy++) aside = `${name}.kept${copy}`;
      await writing(join(this.path, aside), move(join(this.path, name), join(this.path, aside)));
      moved.push(aside);
    }
    return moved;
  }

  async publish(): Promise<void> {
    for (const name of await readdir(this.temporary)) {
      await writing(join(this.path, name), move(join(this.temporary, name), join(this.path, name)));
    }
    await this.discard();
  }

  discard(): Promise<void> {
    return removeTemporary(this.temporary);
  }
}

/**
 * What an earlier extraction wrote into its trees, as far as that is unchanged. A folder comes after those in it.
 * It walks the real folders and follows no link, so a record that was tampered with leads nowhere else.
 */
export async function staleInTrees(
  directory: string,
  earlier: readonly RecordedFile[],
  guard: Guard,
): Promise<{ files: string[]; folders: string[] }> {
  const recorded = new Map(earlier.map((each) => [each.file, each]));
  const folders = new Set<string>();
  for (const file of recorded.keys()) {
    for (
      let end = file.lastIndexOf('/');
      end > 0 && !folders.has(file.slice(0, end));
      end = file.lastIndexOf('/', end - 1)
    )
      folders.add(file.slice(0, end));
  }

  const stale = { files: [] as string[], folders: [] as string[] };
  async function visit(file: string): Promise<void> {
    const path = join(directory, file);
    const record = recorded.get(file);
    if (!record && !folders.has(file)) return;
    if ((await lstat(path).catch(() => undefined))?.isDirectory()) {
      for (const name of await readdir(path).catch(() => [])) await visit(`${file}/${name}`);
      stale.folders.push(path);
    } else if (record && (await isAsRecorded(path, record)) && !guard.inputAt(path)) {
      stale.files.push(path);
    }
  }
  for (const name of TREES) await visit(name);
  return stale;
}
