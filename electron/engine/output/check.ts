import { lstat, stat } from 'node:fs/promises';
import { InputError } from '../../../core/errors';
import { OutputExistsError } from './errors';

export interface OutputRules {
  /** Allows an existing file to be replaced. */
  readonly force?: boolean;
  /** Files that the job reads. No output may be one of them, whatever `force` says. */
  readonly inputs?: readonly (string | undefined)[];
}

/** Throws unless every one of `paths` may be written. */
export async function checkOutputs(paths: readonly string[], rules: OutputRules): Promise<void> {
  const inputs = new Map<string | undefined, string>();
  for (const input of rules.inputs ?? []) {
    const identity = input && (await identify(input));
    if (identity) inputs.set(identity, input);
  }

  const existing: string[] = [];
  for (const path of paths) {
    const entry = await lstat(path).catch(() => undefined);
    if (!entry) continue;
    const input = inputs.get(await identify(path));
    if (input) {
      const what = input === path ? 'it is an input' : `it is the same file as the input ${input}`;
      throw new InputError(`Cannot write ${path}: ${what}, which is never overwritten. Choose another name.`);
    }
    const target = await stat(path).catch(() => undefined);
    if (target && !target.isFile()) {
      const what = target.isDirectory() ? 'a folder' : 'a device or a pipe';
      throw new InputError(`Cannot write ${path}: it is ${what}. Name an ordinary file.`);
    }
    existing.push(path);
  }
  if (existing.length > 0 && !rules.force) throw new OutputExistsError(existing);
}

/** The same for every path to one file, through symbolic and hard links alike. */
async function identify(path: string): Promise<string | undefined> {
  const file = await stat(path, { bigint: true }).catch(() => undefined);
  return file && `${file.dev}:${file.ino}`;
}
