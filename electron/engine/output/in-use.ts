/** Windows neither replaces nor moves a file that a program has open. Virus scanners open each new one for a moment. */
import { open, rename } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, writeError } from './errors';

/** libuv's UV_FS_O_EXLOCK: read, and share with nobody. */
const EXCLUSIVELY = 0x1000_0000;
const PAUSES_MS = process.platform === 'win32' ? [20, 50, 100, 200, 400, 800] : [];

async function patiently(call: () => Promise<void>): Promise<void> {
  for (const pause of PAUSES_MS) {
    try {
      return await call();
    } catch (error) {
      if (!/^E(BUSY|PERM|ACCES)$/.test(errorCode(error) ?? '')) throw error;
      await sleep(pause);
    }
  }
  return call();
}

export const move = (from: string, to: string) => patiently(() => rename(from, to));

/** Asked before anything is replaced, so that an earlier result stays whole. */
export async function assertNotInUse(path: string, name = path): Promise<void> {
  if (process.platform !== 'win32') return;
  await patiently(async () => (await open(path, EXCLUSIVELY)).close()).catch((error) => {
    if (errorCode(error) === 'EBUSY') throw writeError(name, error);
  });
}
