import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect } from 'vitest';
import { serializeConfig } from '../../../core/config';
import { bundlePath } from '../../../electron/engine/bundles';
import { configOf, type Folder, test as base } from '../engine/support';

export const CLI = [process.execPath, bundlePath('cli.js')];

/** Runs the built command in a folder. `prefix` is a program to run it under. */
function startIn(folder: Folder, args: string | string[], { env = {}, prefix = [] as string[] } = {}) {
  const [program, ...words] = [...prefix, ...CLI, ...(typeof args === 'string' ? args.split(' ') : args)];
  const child = spawn(program, words, { cwd: folder.root, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const ended = once(child, 'close').then(([status]) => ({
    ...output,
    status: status as number | null,
    json: () => JSON.parse(output.stdout),
  }));
  return { child, output, ended };
}

type Start = (args: string | string[], options?: Parameters<typeof startIn>[2]) => ReturnType<typeof startIn>;

interface Fixtures {
  start: Start;
  run: (...args: Parameters<Start>) => ReturnType<Start>['ended'];
  /** Adds --json, expects the status, and gives the document. */
  json: (args: string | string[], status?: number) => Promise<ReturnType<typeof JSON.parse>>;
  /** Expects status 2, one line that matches, and no new file. */
  refuses: (args: string | string[], message: RegExp) => Promise<void>;
}

/** The folder starts with `layout.toml`, whose one partition is `all`. */
export const test = base.extend<Fixtures>({
  start: ({ folder }, use) => {
    folder.write('layout.toml', serializeConfig(configOf()));
    return use((args, options) => startIn(folder, args, options));
  },
  run: ({ start }, use) => use((args, options) => start(args, options).ended),
  json: ({ run }, use) =>
    use(async (args, status = 0) => {
      const result = await run(typeof args === 'string' ? `${args} --json` : [...args, '--json']);
      expect(result.status, result.stderr).toBe(status);
      return result.json();
    }),
  refuses: ({ run, folder }, use) =>
    use(async (args, message) => {
      const before = folder.list();
      const { status, stdout, stderr } = await run(args);
      expect({ status, stdout }, stderr).toEqual({ status: 2, stdout: '' });
      expect(stderr).toMatch(/^nandscope: (?!Unexpected).*\n$/);
      expect(stderr).toMatch(message);
      expect(folder.list()).toEqual(before);
    }),
});

export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
