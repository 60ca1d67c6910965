import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect } from 'vitest';
import { WINE_PREFIX } from '../../build/setup/wine';
import { serializeConfig } from '../../core/config';
import { Jffs2Writer } from '../../core/sample/jffs2';
import { whyWindowsRefuses } from '../../electron/engine/windows-names';
import { expectSampleTree } from '../support/sample-tree';
import { configOf, makeChip, sha256, test as base } from '../unit/engine/support';
import { CLI, NODE, onWindows, whileOpen, wine } from './support';

const { raw, user: data } = makeChip(2);
const EXPORT = ['export', 'dump.bin', '-c', 'layout.toml'];

type Run = (args: string[], status?: number, input?: Uint8Array) => ReturnType<typeof wine>;

/** `run` expects the status. The folder starts with `dump.bin`, and `layout.toml`, whose one partition is `all`. */
const test = base.extend<{ run: Run }>({
  run: ({ folder }, use) => {
    folder.write('dump.bin', raw);
    // As Notepad saves it.
    folder.write('layout.toml', `\ufeff${serializeConfig(configOf()).replaceAll('\n', '\r\n')}`);
    return use((args, status = 0, input) => {
      const outcome = wine(folder.root, [NODE, CLI, ...args], input);
      expect(outcome.status, outcome.stderr).toBe(status);
      return outcome;
    });
  },
});

test('leads from an unknown dump to its files, and verifies them', ({ run, folder }) => {
  run(['sample', '-o', 's.bin']);
  expect(run(['extract', 's.bin', '-o', 'out'], 1).stderr).toContain('1 damaged entry: /var/readings.csv');
  expectSampleTree(folder.path('out'));
  run(['verify', 'out']);
});

test('unpacks archives, and leaves no copy behind', ({ run, folder }) => {
  const temporary = join(WINE_PREFIX, 'drive_c/users', userInfo().username, 'Temp');
  const before = readdirSync(temporary);
  folder.write('dump.gz', gzipSync(raw));
  execFileSync('xz', ['-0', 'dump.bin'], { cwd: folder.root });
  for (const name of ['dump.gz', 'dump.bin.xz']) {
    run(['export', name, '-c', 'layout.toml', '-o', `${name}.out`]);
    expect(folder.hash(`${name}.out/all.bin`)).toBe(sha256(data));
  }
  expect(readdirSync(temporary)).toEqual(before);
});

test('passes bytes unchanged from standard input to standard output', ({ run }) => {
  expect(sha256(run(['export', '-', '-c', 'layout.toml', '-o', '-'], 0, raw).bytes)).toBe(sha256(data));
});

describe('paths', () => {
  test('may have drive letters, either slash and any case, and are recorded without them', ({
    run,
    folder,
  }) => {
    const drive = join(WINE_PREFIX, 'dosdevices/t:');
    mkdirSync(folder.path('stick'));
    rmSync(drive, { force: true });
    symlinkSync(folder.path('stick'), drive);
    try {
      run([
        'export',
        onWindows(folder.path('DUMP.BIN')),
        '-c',
        'z:.\\stick/..\\layout.toml',
        '-o',
        'T:\\Fall ü\\out\\',
      ]);
    } finally {
      rmSync(drive);
    }
    expect(folder.hash('stick/Fall ü/out/all.bin')).toBe(sha256(data));
    expect(folder.text('stick/Fall ü/out/report.json')).not.toMatch(/\b[zt]:\\/i);
  });

  test('may be longer than 260 characters', ({ run, folder }) => {
    const parts = ['a', 'b', 'c'].map((letter) => letter.repeat(120));
    run([...EXPORT, '-o', parts.join('\\')]);
    run([...EXPORT, '-o', parts.join('\\'), '--force']);
    expect(folder.hash(join(...parts, 'all.bin'))).toBe(sha256(data));
    run(['verify', parts.join('\\')]);
  });

  test.for([
    ['NUL', /for a device/],
    ['aux.bin', /for a device/],
    ['raw.', /end in a dot/],
    ['dump.bin:copy', /cannot hold any of/],
    ['DUMP.BIN', /never overwritten/],
  ] as const)('refuse %s as an output', ([name, message], { run, folder }) => {
    expect(run(['repair', 'dump.bin', '-c', 'layout.toml', '-o', name, '--force'], 2).stderr).toMatch(
      message,
    );
    expect(folder.list()).toEqual(['dump.bin', 'layout.toml']);
    expect(folder.hash('dump.bin')).toBe(sha256(raw));
  });

  test('that were made for a failed export are removed', ({ folder }) => {
    folder.write(
      'script.cjs',
      `require('fs').promises.link = require('fs').promises.rename = () => { throw new Error('No'); }; require('module').syncBuiltinESMExports();`,
    );
    expect(wine(folder.root, [NODE, '-r', './script.cjs', CLI, ...EXPORT, '-o', 'new\\out']).status).toBe(2);
    expect(existsSync(folder.path('new'))).toBe(false);
  });

  test("stand in the report's command so that cmd.exe repeats the export", ({ run, folder }) => {
    const name = 'R&D 100%PATH% (a^b).bin';
    folder.write(name, raw);
    run(['export', name, '-c', 'layout.toml', '-o', 'out']);
    const { command, shell } = folder.json('out/report.json');
    const typed = `${command.replace(/^nandscope/, `${NODE} ${CLI}`)}\r\nexit\r\n`;
    const { stderr } = wine(folder.root, ['cmd'], typed);
    expect([shell, folder.list()], stderr).toEqual(['cmd', expect.arrayContaining(['nandscope-repeat'])]);
    expect(folder.hash('nandscope-repeat/all.bin')).toBe(sha256(data));
  });
});

describe('a file that another program has open', () => {
  const contentsOf = (directory: string) =>
    readdirSync(directory, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => [name, sha256(readFileSync(join(parentPath, name)))]);

  test('can be read as a dump', async ({ run, folder }) => {
    await whileOpen(folder.path('dump.bin'), () => run([...EXPORT, '-o', 'out']));
    expect(folder.hash('out/all.bin')).toBe(sha256(data));
  });

  test.for(['report.json', 'files/image/b'])(
    'as out/%s stops --force, and the earlier result stays whole',
    async (name, { run, folder }) => {
      folder.write('image', jffs2Of(['/a', '/b']));
      const extract = ['extract', 'image', '-o', 'out', '--force'];
      run(extract);
      const before = contentsOf(folder.path('out'));
      await whileOpen(folder.path('out', name), () =>
        expect(run(extract, 2).stderr).toMatch(/another program has it open/),
      );
      expect(contentsOf(folder.path('out'))).toEqual(before);
    },
  );
});

/** Each file holds its own path. */
function jffs2Of(paths: string[]): Uint8Array {
  const writer = new Jffs2Writer(1);
  for (const path of paths) writer.write(path, Buffer.from(path));
  return writer.image(65_536);
}

describe('an extracted tree', () => {
  test('gives every file a name that Windows holds, and keeps those that it can', ({ run, folder }) => {
    const kept = [
      '/Makefile',
      '/-rf',
      '/a b .txt',
      '/..data',
      '/größe 日本',
      `/${'n'.repeat(250)}`,
      `${'/deep'.repeat(80)}/x`,
    ];
    const changed = [
      '/makefile',
      '/CON',
      '/aux.c',
      '/nul/com1.tar.gz',
      '/a:b',
      '/a*b',
      '/a\\b',
      '/..\\..\\up',
      '/C:\\x',
      '/dot.',
      '/space ',
      '/tab\t',
      '/MAKEFI~1',
      `/?${'.'.repeat(249)}`,
    ];
    folder.write('image', jffs2Of([...kept, ...changed]));
    run(['extract', 'image', '-o', 'out']);
    const files = folder.json('out/files.json').fileSystems[0].entries.filter(({ type }) => type === 'file');
    expect(
      files
        .filter(({ path, file }) => file === `files/image${path}`)
        .map(({ path }) => path)
        .sort(),
    ).toEqual(kept.toSorted());
    expect(files.map(({ file }) => folder.text(`out/${file}`)).sort()).toEqual([...kept, ...changed].sort());
    expect(files.flatMap(({ file }) => file.split('/')).filter(whyWindowsRefuses)).toEqual([]);
    run(['verify', 'out']);
  });

  test('records the links that Windows does not make, and is replaced whole', ({ run, folder }) => {
    mkdirSync(folder.path('root/bin'), { recursive: true });
    folder.write('root/bin/busybox', 'program');
    execFileSync('ln', ['busybox', 'twin'], { cwd: folder.path('root/bin') });
    symlinkSync('bin/busybox', folder.path('root/init'));
    execFileSync('mksquashfs', ['root', 'image', '-quiet', '-no-progress'], { cwd: folder.root });
    run(['extract', 'image', '-o', 'out']);
    run(['extract', 'image', '-o', 'out', '--force']);
    expect(folder.json('out/files.json').fileSystems[0].entries).toContainEqual(
      expect.objectContaining({ path: '/init', target: 'bin/busybox', file: null }),
    );
    expect(folder.text('out/files/image/bin/twin')).toBe('program');
    expect(folder.list('out')).not.toContain('files.kept');
    run(['verify', 'out']);
  });
});
