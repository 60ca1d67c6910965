/** What mounting needs from the machine: libfuse 3 with its helper, the device, and an empty folder. */
import { execFile, spawnSync } from 'node:child_process';
import { accessSync, constants, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import type * as Koffi from 'koffi';
import { InputError } from '../../../core/errors';

const DEVICE = '/dev/fuse';
const HELPER = 'fusermount3';
/** libfuse 3.17 changed the library's number. */
const LIBRARIES = ['libfuse3.so.3', 'libfuse3.so.4'];

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function loadKoffi(): typeof Koffi {
  return createRequire(import.meta.url)('koffi') as typeof Koffi;
}

export function loadLibfuse(): ReturnType<typeof Koffi.load> | undefined {
  return LIBRARIES.map((name) => attempt(() => loadKoffi().load(name))).find(Boolean);
}

/** Why this machine cannot mount, and the cure. Undefined if it can. */
export function mountObstacle(): string | undefined {
  if (process.platform !== 'linux') return 'Mounting needs Linux. Export the partitions instead.';
  if (!attempt(loadKoffi)) {
    return 'Mounting needs FUSE and the optional package koffi. Install nandscope again with its optional dependencies, and install fuse3.';
  }
  if (!loadLibfuse() || spawnSync(HELPER, ['--version']).error) {
    return 'Mounting needs FUSE 3, which is not installed. On Debian or Ubuntu: sudo apt-get install fuse3';
  }
  try {
    accessSync(DEVICE, constants.R_OK | constants.W_OK);
    return undefined;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ENOENT'
      ? `Mounting needs FUSE, and ${DEVICE} is missing. Install fuse3 and run "sudo modprobe fuse", or give the container that device.`
      : `Mounting needs FUSE, and this user may not open ${DEVICE}. Ask for read and write access to it.`;
  }
}

const MOUNT_POINT_FAULTS: Partial<Record<string, string>> = {
  ENOENT: 'does not exist. Create the folder first',
  ENOTDIR: 'is not a folder. Choose an empty folder',
  EACCES: 'is not writable by this user. Choose a folder of your own',
  ENOTCONN: `still holds a mount whose program has ended. Free it with "${HELPER} -u"`,
};

export function checkMountPoint(folder: string): void {
  const fault = mountPointFault(folder);
  if (fault) throw new InputError(`The mount point ${folder} ${fault}.`);
}

function mountPointFault(folder: string): string | undefined {
  try {
    if (readdirSync(folder).length > 0)
      return 'is not empty, and a mount would hide its files. Choose an empty folder';
    accessSync(folder, constants.W_OK);
    return undefined;
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    return MOUNT_POINT_FAULTS[code] ?? `cannot be used (${code}). Choose another folder`;
  }
}

/** Takes the mount out of the folder tree at once, even while its files are open. */
export async function detach(folder: string): Promise<void> {
  await promisify(execFile)(HELPER, ['-u', '-z', '--', folder]);
}
