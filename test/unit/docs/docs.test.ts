/**
 * Holds the README and docs/ to the product.
 *
 * - A page's `console` blocks run in order, in a folder with the sample as dump.bin and its layout as
 *   layout.toml. A command must exit with 0, or as its comment `# exits N` says.
 * - `sh` blocks are not run, but their commands, options and npm scripts must exist.
 * - A `toml` block must be a whole config without warnings, and with `title="NAME"` it is also saved for the
 *   commands. A `toml fragment` needs only keys that exist.
 */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, relative } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { parse } from 'smol-toml';
import { ROOT } from '../../../build/paths';
import { parseConfig, serializeConfig } from '../../../core/config';
import { KEYS } from '../../../core/config/keys';
import { wholeChipConfig } from '../../../core/layout/layout';
import { memoize } from '../../../core/memoize';
import { generateSample, SAMPLE_LAYOUT } from '../../../core/sample';
import { isCommandName } from '../../../electron/cli/command-line';
import { bundlePath } from '../../../electron/engine/bundles';
import manifest from '../../../package.json';
import { commandsOf, PAGE_PATHS, readPage } from './markdown';

const PAGES = PAGE_PATHS.map(readPage);
const scratch = mkdtempSync(join(tmpdir(), 'nandscope-docs-'));
const env = { ...process.env, PATH: [scratch, dirname(process.execPath), process.env.PATH].join(delimiter) };
let sample: Uint8Array;

beforeAll(() => {
  sample = generateSample();
  symlinkSync(bundlePath('cli.js'), join(scratch, 'nandscope'));
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const helpOf = memoize(Infinity, String, (command: string) =>
  execFileSync('nandscope', [command, '--help'], { env, encoding: 'utf8' }),
);

function unknownWords(line: string): string[] {
  const script = /\bnpm run (?:-s )?([\w:-]+)/.exec(line)?.[1];
  if (script && !(script in manifest.scripts)) return [script];
  const [, command, rest] =
    /(?:^|[\s/])(?:nandscope|npm start --) ([a-z]+)(?: |$)([^#|&;]*)/.exec(line) ?? [];
  if (!command || command === 'help') return [];
  if (!isCommandName(command)) return [command];
  const options = rest.match(/(?<=^| )--?[a-z][\w-]*/g) ?? [];
  return options.filter(
    (option) =>
      !helpOf(command)
        .split(/[\s,]+/)
        .includes(option),
  );
}

function leafKeys(table: object): string[] {
  return Object.entries(table).flatMap(([key, value]) =>
    typeof value === 'object' && !Array.isArray(value) ? leafKeys(value) : [key],
  );
}

describe.each(PAGES)('$path', ({ path, text, blocks, links }) => {
  const configs = blocks.filter(({ language }) => language === 'toml');

  it('links only to what exists', () => {
    const isBroken = (link: string) => {
      const [file, anchor] = link.split('#');
      const target = file === '' ? path : join(dirname(path), decodeURI(file));
      if (!existsSync(join(ROOT, target))) return true;
      return anchor !== undefined && target.endsWith('.md') && !readPage(target).anchors.includes(anchor);
    };
    expect(links.filter((link) => !/^https?:/.test(link) && isBroken(link))).toEqual([]);
  });

  it('names only files of the project that exist', () => {
    const named = text.match(/(?<=`)(core|presets|electron|renderer|build|test)\/[\w./-]*(?=`)/g) ?? [];
    expect(named.filter((file) => !existsSync(join(ROOT, file)))).toEqual([]);
  });

  it('names only commands and options that exist', () => {
    expect(
      blocks
        .filter(({ language }) => language === 'sh')
        .flatMap(commandsOf)
        .flatMap(unknownWords),
    ).toEqual([]);
  });

  it('has sound configs', () => {
    const known: string[] = Object.values(KEYS).flatMap((keys) => keys.map(({ key }) => key));
    const faults = configs.flatMap((block) =>
      block.note === 'fragment'
        ? leafKeys(parse(block.text)).filter((key) => !known.includes(key))
        : parseConfig(block.text, { complete: true }).diagnostics.filter(
            ({ severity }) => severity !== 'note',
          ),
    );
    expect(faults).toEqual([]);
  });

  const commands = blocks.filter(({ language }) => language === 'console').flatMap(commandsOf);
  if (commands.length === 0) return;

  it('has commands that run', { timeout: 300_000 }, () => {
    const cwd = join(scratch, path);
    mkdirSync(cwd, { recursive: true });
    writeFileSync(join(cwd, 'dump.bin'), sample);
    writeFileSync(join(cwd, 'layout.toml'), serializeConfig(wholeChipConfig(SAMPLE_LAYOUT)));
    for (const config of configs) {
      const name = /title="(.*)"/.exec(config.note)?.[1];
      if (name) writeFileSync(join(cwd, name), config.text);
    }
    for (const command of commands) {
      const { status, stderr } = spawnSync('bash', ['-c', command], {
        cwd,
        env,
        encoding: 'utf8',
        timeout: 120_000,
      });
      expect(status, `${command}\n${stderr}`).toBe(Number(/# exits (\d)$/.exec(command)?.[1] ?? 0));
    }
  });
});

it('README.md leads to every page', () => {
  const linked = readPage('README.md').links.map((link) => relative('.', link.split('#')[0]));
  expect(PAGE_PATHS.filter((path) => path !== 'README.md' && !linked.includes(path))).toEqual([]);
});
