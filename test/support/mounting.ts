import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, readFileSync, rmdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { bundlePath } from '../../electron/engine/bundles';
import { loadLibfuse, mountObstacle } from '../../electron/engine/mount/system';

export const isMounted = (folder: string) =>
  readFileSync('/proc/self/mounts', 'utf8').includes(` ${folder} `);

export const unmount = (folder: string) => spawnSync('fusermount3', ['-u', '-z', '--', folder]);

/** Why tests cannot mount here. It tries with libfuse alone, so that a fault of ours cannot cause a skip. */
export function whyNoMounting(): string | undefined {
  const obstacle = mountObstacle();
  if (obstacle) return obstacle;
  const folder = mkdtempSync(join(tmpdir(), 'nandscope-probe-'));
  const fd = loadLibfuse()?.func('int fuse_open_channel(const char *, const char *)')(folder, 'ro');
  if (fd >= 0) {
    closeSync(fd);
    unmount(folder);
  }
  rmdirSync(folder);
  return fd >= 0 ? undefined : 'This user or container may not mount.';
}

/** Runs `nandscope mount`, and resolves once the folder is mounted. */
export async function startMount(
  folder: string,
  args: string[],
  command = [process.execPath, bundlePath('cli.js')],
) {
  const child = spawn(command[0], [...command.slice(1), 'mount', '-m', folder, ...args]);
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (text) => (output.stdout += text));
  child.stderr.on('data', (text) => (output.stderr += text));
  const status = once(child, 'close').then(([code]) => code as number | null);
  while (!isMounted(folder)) {
    if (child.exitCode !== null) throw new Error(`mount ended with ${await status}: ${output.stderr}`);
    await setTimeout(5);
  }
  return { child, output, status };
}
