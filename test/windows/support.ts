/** Runs the built command line with Node for Windows, under Wine. The drive Z: is this system's root. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, vi } from 'vitest';
import { WINDOWS_NODE, wineEnv } from '../../build/setup/wine';
import { bundlePath } from '../../electron/engine/bundles';

export const onWindows = (path: string) => `Z:${path.replaceAll('/', '\\')}`;
export const NODE = onWindows(WINDOWS_NODE);
export const CLI = onWindows(bundlePath('cli.js'));

const streams = mkdtempSync(join(tmpdir(), 'nandscope-wine-'));

/** Starting Wine's services takes longer than a command, so they stay for a while. */
beforeAll(() => void spawnSync('wineserver', ['--persistent=10'], { env: wineEnv(), stdio: 'ignore' }));
afterAll(() => rmSync(streams, { recursive: true }));

/** Its streams are files, since Node cannot use a pipe of the host under Wine. */
export function wine(cwd: string, words: string[], input: string | Uint8Array = '') {
  const paths = ['in', 'out', 'err'].map((name) => join(streams, name));
  writeFileSync(paths[0], input);
  const stdio = paths.map((path, index) => openSync(path, index === 0 ? 'r' : 'w'));
  const { status } = spawnSync('wine', words, { cwd, env: wineEnv(), stdio, timeout: 200_000 });
  stdio.forEach((descriptor) => closeSync(descriptor));
  const bytes = readFileSync(paths[1]);
  return { status, bytes, stdout: bytes.toString(), stderr: readFileSync(paths[2], 'utf8') };
}

/** Runs `work` while another Windows program has the file open. */
export async function whileOpen(path: string, work: () => void): Promise<void> {
  const flag = join(streams, 'open');
  const holder = `const [, file, flag] = process.argv; fs.openSync(file); fs.writeFileSync(flag, '');
    setInterval(() => fs.existsSync(flag) || process.exit(), 50);`;
  const child = spawn('wine', [NODE, '-e', holder, onWindows(path), onWindows(flag)], {
    env: wineEnv(),
    stdio: 'ignore',
  });
  const exited = once(child, 'exit');
  try {
    await vi.waitFor(() => expect(existsSync(flag)).toBe(true), 50_000);
    work();
  } finally {
    rmSync(flag, { force: true });
    await exited;
  }
}
