/** Outputs that the user names one by one. */
import { lstat, stat } from 'node:fs/promises';
import { dirname, sep } from 'node:path';
import { InputError } from '../../../core/errors';
import { identityAt, resolvePath } from '../paths';
import { syncDirectory } from './disk';
import { Guard, type OutputRules, type Target } from './guard';
import { PendingFile } from './pending-file';
import { sweepAbandoned } from './temporaries';

const [READ_WRITE, OWNER_READ_WRITE] = [0o666, 0o600];

/** Throws unless each of `names` may be written. Gives the paths that they lead to, which are the ones to write. */
export async function checkOutputs(names: readonly string[], rules: OutputRules): Promise<string[]> {
  return (await claim(names, new Guard(rules))).map(({ path }) => path);
}

/** Writes files through `fill`. If anything fails, whatever had their names stays as it was. */
export async function writeWhole<T>(
  names: readonly string[],
  rules: OutputRules,
  fill: (...files: PendingFile[]) => Promise<T>,
): Promise<T> {
  const guard = new Guard(rules);
  const targets = await claim(names, guard);
  const files: PendingFile[] = [];
  try {
    for (const { path } of targets) {
      await sweepAbandoned(dirname(path));
      files.push(await PendingFile.create(path, await modeFor(path, guard)));
    }
    const result = await fill(...files);
    for (const file of files) await file.seal();
    // A job can take hours, in which an input may have been moved to one of these names.
    await guard.check(targets);
    for (const file of files) await file.publish(guard.force);
    for (const { path } of files) await syncDirectory(dirname(path));
    return result;
  } finally {
    await Promise.all(files.map((file) => file.discard()));
  }
}

/** Gives the path that was written. */
export function saveFile(name: string, content: string | Uint8Array, rules: OutputRules = {}) {
  return writeWhole([name], rules, async (file) => {
    await file.append(content);
    return file.path;
  });
}

async function claim(names: readonly string[], guard: Guard): Promise<Target[]> {
  const targets = names.map((name) => ({ name, path: resolvePath(name, 'write') }));
  const claimed = new Map<string, string>();
  for (const { name, path } of targets) {
    const file = identityAt(path) ?? path;
    const other = claimed.get(file);
    if (other !== undefined) {
      const both = other === name ? `${name} is named for two outputs` : `${other} and ${name} are one file`;
      throw new InputError(`${both}. Choose two names.`);
    }
    claimed.set(file, name);
    if (name.endsWith('/') || name.endsWith(sep)) {
      throw new InputError(`Cannot write ${name}: that names a folder. Name a file in it.`);
    }
    if (!(await lstat(dirname(path)).catch(() => undefined))) {
      throw new InputError(`Cannot write ${name}: its folder does not exist.`);
    }
  }
  await guard.check(targets);
  return targets;
}

/** As in an editor, a file that is replaced gains no readers. */
async function modeFor(path: string, guard: Guard): Promise<number> {
  const earlier = await stat(path).catch(() => undefined);
  return ((earlier?.mode ?? READ_WRITE) | OWNER_READ_WRITE) & (await guard.permissionsIn(dirname(path)));
}
