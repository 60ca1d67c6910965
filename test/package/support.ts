import { spawn, spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { afterAll, expect, vi } from 'vitest';
import { Random } from '../../core/random';
import { expectSampleTree } from '../support/sample-tree';
import { layoutFor, writtenChip } from '../unit/presets/support';

/** The environment of a user's shell, without what `npm test` adds to it. */
export const USER_ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(package|lifecycle|command|config_(local_prefix|loglevel))|INIT_CWD|NODE_ENV|VITEST)/.test(
        name,
      ),
  ),
);

/** A folder outside the checkout, which is removed after the file's tests. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'nandscope-package-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

export function run(command: string, args: string[], options: SpawnSyncOptions = {}) {
  const { status, stdout, stderr } = spawnSync(command, args, {
    env: USER_ENV,
    ...options,
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}

export function mustRun(command: string, args: string[], options: SpawnSyncOptions = {}): string {
  const { status, stdout, stderr } = run(command, args, options);
  expect(status, `${command} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

const PATIENCE = { timeout: 90_000, interval: 200 };

const sha256 = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest('hex');

const CHIP = writtenChip(layoutFor('qcom_nandc', 2048, 64), 512, new Random(9));
export const CHIP_OPTIONS = ['-c', 'qcom_nandc', '--page', '2048', '--oob', '64'];

export function writeDump(folder: string): string {
  writeFileSync(join(folder, 'dump.bin'), CHIP.raw);
  return join(folder, 'dump.bin');
}

export function expectSameData(path: string): void {
  expect(sha256(readFileSync(path))).toBe(sha256(CHIP.data));
}

/** Detection and an export between them use the workers, the WebAssembly kernels and the config writer. */
export function expectExport(nandscope: string, folder: string, env = USER_ENV): void {
  const cwd = mkdtempSync(join(folder, 'export-'));
  writeDump(cwd);
  mustRun(nandscope, ['detect', 'dump.bin', '-o', 'layout.toml'], { cwd, env });
  const { status, stdout, stderr } = run(
    nandscope,
    ['export', 'dump.bin', '-c', 'layout.toml', '-o', 'out', '--json'],
    { cwd, env },
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(JSON.parse(stdout).partitions).toMatchObject([{ name: 'whole_chip', correctedBits: CHIP.flips }]);
  expectSameData(join(cwd, 'out/whole_chip.bin'));
}

/** From an xz archive, so that 7-Zip, which is loaded at run time, has to be there too. */
export function expectSampleFiles(nandscope: string, folder: string, env = USER_ENV): void {
  const cwd = mkdtempSync(join(folder, 'extract-'));
  mustRun(nandscope, ['sample', '-o', 's.bin'], { cwd, env });
  mustRun('xz', ['-0', 's.bin'], { cwd });
  const { status, stderr } = run(nandscope, ['extract', 's.bin.xz', '-o', 'out'], { cwd, env });
  expect(stderr).toContain('1 damaged entry: /var/readings.csv');
  expect(status).toBe(1);
  expectSampleTree(join(cwd, 'out'));
}

/** Opens the dump in the window, and waits for its count. The fuses shut Playwright's usual way in. */
export async function expectWindow(nandscope: string, folder: string, env = USER_ENV): Promise<void> {
  const profile = mkdtempSync(join(folder, 'profile-'));
  const args = [
    writeDump(profile),
    ...CHIP_OPTIONS,
    `--user-data-dir=${profile}`,
    '--remote-debugging-port=0',
  ];
  const child = spawn(nandscope, args, { cwd: folder, env, stdio: 'ignore', detached: true });
  const exited = once(child, 'exit');
  try {
    const port = await vi.waitFor(() => {
      const [line, path] = readFileSync(join(profile, 'DevToolsActivePort'), 'utf8').split('\n');
      expect(path).toBeTruthy();
      return line;
    }, PATIENCE);
    const browser = await chromium.connectOverCDP(`http://127.0.0.1:${port}`);
    const totals = async () =>
      (await browser.contexts()[0].pages()[0].getByRole('status').allTextContents()).join();
    await expect.poll(totals, PATIENCE).toContain(`${CHIP.flips} bits corrected`);
    await browser.close();
  } finally {
    if (child.exitCode === null) process.kill(-child.pid!, 'SIGKILL');
    await exited;
  }
}
