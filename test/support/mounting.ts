import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { bundlePath } from '../../electron/engine/bundles';

export { unmount, whyNoMounting } from '../../build/testing/mounting';

export const isMounted = (folder: string) =>
  readFileSync('/proc/self/mounts', 'utf8').includes(` ${folder} `);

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
  while (!isMounted(folder) || output.stdout === '') {
    if (child.exitCode !== null) throw new Error(`mount ended with ${await status}: ${output.stderr}`);
    await setTimeout(5);
  }
  return { child, output, status };
}
