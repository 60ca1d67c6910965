import { closeSync, mkdirSync, openSync, readFileSync, readSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { startMount, unmount, whyNoMounting } from '../../support/mounting';
import { LAYOUT, writeChip } from '../../support/small-chip';
import { GiB, MiB, median, megabytesPerSecond, milliseconds, type Row, type Suite } from '../harness';
import { light, worn, wornPages } from '../workloads';

const KiB = 1024;
const READ_TARGET_MB_S = 300;
const MOUNT_TARGET_MS = 1000;

type Chip = ReturnType<typeof writeChip>;

function readThrough(file: string, readSize: number): void {
  const fd = openSync(file, 'r');
  const buffer = Buffer.alloc(readSize);
  while (readSync(fd, buffer) > 0);
  closeSync(fd);
}

/** Mounts anew, so that nothing is cached, and runs `work` on the partition's file. */
async function onMount(folder: string, chip: Chip, options: string[], work: (file: string) => void) {
  const start = performance.now();
  const { child, status } = await startMount(folder, [chip.dump, '-c', chip.config, ...options]);
  try {
    const mountMs = performance.now() - start;
    const file = join(folder, 'whole_chip');
    const workMs = await milliseconds(() => work(file));
    const peakKiB = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]);
    return { mountMs, workMs, size: statSync(file).size, peakMB: (peakKiB * KiB) / 1e6 };
  } finally {
    unmount(folder);
    await status;
  }
}

async function readRow(
  mountPoint: string,
  chip: Chip,
  work: string,
  readSize: number,
  rounds: number,
): Promise<Row> {
  const runs = [];
  while (runs.length < rounds)
    runs.push(await onMount(mountPoint, chip, [], (file) => readThrough(file, readSize)));
  const speed = median(runs.map(({ size, workMs }) => megabytesPerSecond(size, workMs)));
  return {
    work: `${work}, ${readSize / KiB} KiB reads`,
    'MB/s': speed,
    'peak memory, MB': Math.max(...runs.map(({ peakMB }) => peakMB)),
    met: speed >= READ_TARGET_MB_S,
  };
}

async function readyRow(mountPoint: string, chip: Chip, size: number): Promise<Row> {
  truncateSync(chip.dump, size);
  const { mountMs, workMs } = await onMount(mountPoint, chip, [], statSync);
  return { 'dump, GiB': size / GiB, 'ready, ms': mountMs + workMs, met: mountMs + workMs < MOUNT_TARGET_MS };
}

export default {
  description: 'sequential reads through a real FUSE mount, and how soon it is ready',
  async run({ quick, folder }) {
    const obstacle = whyNoMounting();
    if (obstacle) return [{ title: 'Mount', rows: [], notes: [`Skipped. ${obstacle}`] }];
    const mountPoint = join(folder, 'parts');
    mkdirSync(mountPoint);
    const [bytes, rounds] = quick ? [32 * MiB, 1] : [512 * MiB, 3];

    const reads: Row[] = [];
    const lightChip = writeChip(folder, wornPages(LAYOUT, bytes, light).raw);
    for (const size of [8 * KiB, 128 * KiB, MiB]) {
      reads.push(await readRow(mountPoint, lightChip, 'BCH-8, few flips', size, rounds));
    }
    const wornChip = writeChip(folder, wornPages(LAYOUT, bytes, worn).raw);
    reads.push(await readRow(mountPoint, wornChip, 'BCH-8, worn', 128 * KiB, rounds));

    const ready = [await readyRow(mountPoint, wornChip, GiB), await readyRow(mountPoint, wornChip, 64 * GiB)];
    return [
      {
        title: 'Mount: sequential reads of a strict partition',
        rows: reads,
        notes: ['Peak memory is resident size, mapped pages of the dump included.'],
      },
      { title: 'Mount: from starting the command to a file that can be used', rows: ready },
    ];
  },
} satisfies Suite;
