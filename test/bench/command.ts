/** Runs the built command line as a user would, on large generated dumps. */
import { spawnSync } from 'node:child_process';
import { closeSync, fsyncSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { serializeConfig } from '../../core/config';
import { wholeChipConfig } from '../../core/layout/layout';
import { bundlePath } from '../../electron/engine/bundles';
import { LAYOUT, RAW_PAGE } from '../support/small-chip';
import { MiB } from './harness';
import { light, wornPages } from './workloads';

const RAW_BLOCK = RAW_PAGE * LAYOUT.geometry.pagesPerBlock;
const DISTINCT_BYTES = 64 * MiB;

/** Linux's own figure, since the one from getrusage starts at the parent's size. */
const TELL_PEAK = `data:text/javascript,${encodeURIComponent(`
  import { existsSync, readFileSync, writeSync } from 'node:fs';
  import { isMainThread } from 'node:worker_threads';
  const status = '/proc/self/status';
  const peak = () => existsSync(status) ? /VmHWM:\\s*(\\d+)/.exec(readFileSync(status, 'utf8'))[1] : process.resourceUsage().maxRSS;
  if (isMainThread) process.on('exit', () => writeSync(3, JSON.stringify({ peak: peak(), ...process.cpuUsage() })));`)}`;

/** Throws unless the program ends with `status`. */
export function timeProgram(program: string, args: string[], status = 0) {
  const start = performance.now();
  const result = spawnSync(program, args, { stdio: ['ignore', 'ignore', 'pipe', 'pipe'], encoding: 'utf8' });
  const ms = performance.now() - start;
  if (result.status !== status)
    throw new Error(`${program} ${args.join(' ')}: ${result.error ?? result.stderr}`);
  return { ms, stderr: result.stderr, told: result.output[3] };
}

export const timeCommand = (...args: string[]) =>
  timeProgram(process.execPath, [bundlePath('cli.js'), ...args]).ms;

/** The peak is the resident size of all threads, mapped pages of the dump included. */
export function measureCommand(args: string[], status = 0) {
  const { told, ...rest } = timeProgram(
    process.execPath,
    ['--import', TELL_PEAK, bundlePath('cli.js'), ...args],
    status,
  );
  const { peak, user, system } = JSON.parse(String(told));
  return { ...rest, peakMB: (peak * 1024) / 1e6, cpuMs: (user + system) / 1000 };
}

export function writeConfig(folder: string): string {
  const path = join(folder, 'layout.toml');
  writeFileSync(path, serializeConfig(wholeChipConfig(LAYOUT)));
  return path;
}

/** Whole blocks of BCH-8 pages. They repeat, at a distance that no processor's cache spans. */
export function writeDump(path: string, bytes: number, flips = light): string {
  const size = Math.ceil(bytes / RAW_BLOCK) * RAW_BLOCK;
  const { raw } = wornPages(LAYOUT, Math.min(size, DISTINCT_BYTES), flips);
  const descriptor = openSync(path, 'w');
  for (let at = 0; at < size; at += raw.length)
    writeSync(descriptor, raw, 0, Math.min(raw.length, size - at));
  // Its way to the disk must not slow what is measured next.
  fsyncSync(descriptor);
  closeSync(descriptor);
  return path;
}
