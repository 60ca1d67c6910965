/** Decides what a job may write, and who may read it. */
import type { Stats } from 'node:fs';
import { lstat, stat } from 'node:fs/promises';
import { InputError } from '../../../core/errors';
import { identityAt } from '../paths';
import { OutputExistsError } from './errors';
import { assertNotInUse } from './in-use';

/** A path, or a file whose identity was noted when it was opened, and which is known by it under any later name. */
export type Input = string | { readonly path: string; readonly identity?: string };

export interface OutputRules {
  /** Allows an existing file to be replaced. */
  readonly force?: boolean;
  /** Files that the job reads. No output may be one of them, whatever `force` says, or be more readable. */
  readonly inputs?: readonly (Input | undefined)[];
}

export interface Target {
  /** Resolved. It is this path that is checked and written. */
  readonly path: string;
  /** As the user knows it. */
  readonly name: string;
}

const [OWNER, GROUP, OTHERS] = [0o700, 0o070, 0o007];
const [GROUP_READS, OTHERS_READ, SET_GROUP] = [0o040, 0o004, 0o2000];

/** One guard serves a job from its start to its publishing, so that it remembers the inputs as they were. */
export class Guard {
  readonly force: boolean;
  private readonly inputs: readonly { path: string; identity?: string }[];

  constructor({ force = false, inputs = [] }: OutputRules) {
    this.force = force;
    this.inputs = inputs
      .flatMap((input) => (typeof input === 'string' ? { path: input } : (input ?? [])))
      .map(({ path, identity }: Exclude<Input, string>) => ({
        path,
        identity: identity ?? identityAt(path),
      }));
  }

  get inputPaths(): string[] {
    return this.inputs.map(({ path }) => path);
  }

  /** The input that `path` leads to: as it was first seen, or as it is now. */
  inputAt(path: string): string | undefined {
    const found = identityAt(path);
    if (found === undefined) return undefined;
    return this.inputs.find((input) => input.identity === found || identityAt(input.path) === found)?.path;
  }

  /** Throws unless every target may be written now. */
  async check(targets: readonly Target[]): Promise<void> {
    const existing: string[] = [];
    for (const { path, name } of targets) {
      if (!(await lstat(path).catch(() => undefined))) continue;
      const input = this.inputAt(path);
      if (input) {
        const what = input === name ? 'it is an input' : `it is the same file as the input ${input}`;
        throw new InputError(
          `Cannot write ${name}: ${what}, which is never overwritten. Choose another name.`,
        );
      }
      const file = await stat(path).catch(() => undefined);
      if (file && !file.isFile()) {
        const what = file.isDirectory() ? 'a folder' : 'a device or a pipe';
        throw new InputError(`Cannot write ${name}: it is ${what}. Name an ordinary file.`);
      }
      if (this.force) await assertNotInUse(path, name);
      existing.push(name);
    }
    if (existing.length > 0 && !this.force) throw new OutputExistsError(existing);
  }

  /** The permission bits that a new entry of `folder` may have: none for anyone who cannot read every input. */
  async permissionsIn(folder: string): Promise<number> {
    const group = await groupOfNewFiles(folder);
    let allowed = OWNER | GROUP | OTHERS;
    for (const { path } of this.inputs) {
      const source = await stat(path).catch(() => undefined);
      // The mode of a pipe says nothing about what came through it.
      if (!source || source.isFile()) allowed &= source ? readersOf(source, group) : OWNER;
    }
    return allowed;
  }
}

function readersOf({ mode, gid }: Stats, group: number | undefined): number {
  const [groupReads, othersRead] = [(mode & GROUP_READS) !== 0, (mode & OTHERS_READ) !== 0];
  if (groupReads && othersRead) return OWNER | GROUP | OTHERS;
  return groupReads && gid === group ? OWNER | GROUP : OWNER;
}

/** Linux gives a new file the group of its maker, unless the folder asks for its own. macOS always takes the folder's. */
async function groupOfNewFiles(folder: string): Promise<number | undefined> {
  const stats = await stat(folder).catch(() => undefined);
  const inherits = process.platform !== 'linux' || !stats || (stats.mode & SET_GROUP) !== 0;
  return inherits ? stats?.gid : process.getegid?.();
}
