import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, rmdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadLibfuse, mountObstacle } from '../../electron/engine/mount/system';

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
