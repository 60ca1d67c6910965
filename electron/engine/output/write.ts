import { open, realpath, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { checkOutputs, type OutputRules } from './check';
import { PendingFile, sweepAbandoned } from './pending-file';

/** Writes one file through `fill`. If anything fails, whatever was at `path` stays as it was. */
export async function writeWhole<T>(
  path: string,
  rules: OutputRules,
  fill: (file: PendingFile) => Promise<T>,
): Promise<T> {
  await checkOutputs([path], rules);
  // As in an editor, saving through a link changes the file behind it and keeps its permissions.
  const target = await realpath(path).catch(() => resolve(path));
  const earlier = await stat(target).catch(() => undefined);
  await sweepAbandoned(dirname(target));
  const file = await PendingFile.create(target, earlier && earlier.mode | 0o600);
  try {
    const result = await fill(file);
    await file.publish(rules.force ?? false);
    await syncDirectory(dirname(target));
    return result;
  } finally {
    await file.discard();
  }
}

export function saveFile(path: string, content: string | Uint8Array, rules: OutputRules = {}): Promise<void> {
  return writeWhole(path, rules, (file) => file.append(content));
}

/** Makes new names survive a power cut, on the systems that can open a folder. */
export async function syncDirectory(directory: string): Promise<void> {
  const handle = await open(directory, 'r').catch(() => undefined);
  await handle?.sync().catch(() => {});
  await handle?.close();
}
