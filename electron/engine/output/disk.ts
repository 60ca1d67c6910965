import { randomBytes } from 'node:crypto';
import { lstat, open, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { HostRules } from './tree-names';

/** Makes new names survive a power cut, on the systems that can open a folder. */
export async function syncDirectory(directory: string): Promise<void> {
  const handle = await open(directory, 'r').catch(() => undefined);
  await handle?.sync().catch(() => {});
  await handle?.close();
}

/** `directory` itself, or the folder in which its first missing part would be made. */
export async function nearestExisting(directory: string): Promise<string> {
  const exists = dirname(directory) === directory || (await lstat(directory).catch(() => undefined));
  return exists ? directory : nearestExisting(dirname(directory));
}

/** Whether file names may hold a colon in `directory`, which need not exist yet. FAT and exFAT refuse them. */
export async function takesColons(directory: string): Promise<boolean> {
  if (process.platform === 'win32') return false;
  const probe = join(await nearestExisting(directory), `.nandscope:${randomBytes(6).toString('hex')}`);
  try {
    await writeFile(probe, '', { flag: 'wx' });
    await rm(probe);
    return true;
  } catch {
    return false;
  }
}

/** Asks the file system under `directory`, which is ours alone and still empty. */
export async function hostRules(directory: string): Promise<HostRules> {
  const probe = join(directory, 'probe');
  await writeFile(probe, '');
  const foldsCase = await lstat(join(directory, 'PROBE')).then(Boolean, () => false);
  await rm(probe);
  return { foldsCase, takesAnyName: await takesColons(directory) };
}
