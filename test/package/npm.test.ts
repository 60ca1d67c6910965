import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { ROOT } from '../../build/paths';
import { findElectron, hasDisplay } from '../../electron/launcher/locate';
import {
  CHIP_OPTIONS,
  expectExport,
  expectWindow,
  mustRun,
  run,
  scratchFolder,
  USER_ENV,
  writeDump,
} from './support';

const folder = scratchFolder();

/** A machine with Node and git, but no compiler, Python, FUSE or Electron. */
const BARE = {
  ...USER_ENV,
  PATH: join(folder, 'path'),
  XDG_CACHE_HOME: join(folder, 'cache'),
  ELECTRON_OVERRIDE_DIST_PATH: undefined,
};
const WITHHELD = /gcc|[cg]\+\+|^cc$|clang|make|python|fusermount/;
const NOT_SOURCE = /^(\.git|\.cache|node_modules|dist|release|test-results)$|\/generated$/;

function install(name: string, ...args: string[]) {
  const prefix = join(folder, name);
  mkdirSync(prefix);
  writeFileSync(join(prefix, 'package.json'), '{}');
  mustRun('npm', ['install', '--prefer-offline', '--no-audit', '--prefix', prefix, ...args], {
    cwd: prefix,
    env: BARE,
  });
}

describe.skipIf(process.platform === 'win32')('the npm package', () => {
  let tarball: string;

  beforeAll(() => {
    mkdirSync(BARE.PATH);
    const places = process.env
      .PATH!.split(delimiter)
      .filter((place) => existsSync(place) && !place.includes('node_modules'));
    const programs = new Map(
      places.reverse().flatMap((place) => readdirSync(place).map((name) => [name, join(place, name)])),
    );
    for (const [name, path] of programs) if (!WITHHELD.test(name)) symlinkSync(path, join(BARE.PATH, name));
    const [{ filename }] = JSON.parse(
      mustRun('npm', ['pack', '--json', '--silent', '--pack-destination', folder], { cwd: ROOT }),
    );
    tarball = join(folder, filename);
  });

  describe('installed globally from its tarball', () => {
    const nandscope = join(folder, 'global/bin/nandscope');
    beforeAll(() => install('global', '--global', tarball));

    it('detects and exports', () => expectExport(nandscope, folder, BARE));

    it('carries its licence and notices, and no source', () => {
      const home = join(folder, 'global/lib/node_modules/nandscope');
      expect(readdirSync(home)).toEqual(expect.arrayContaining(['LICENSE', 'NOTICE', 'docs']));
      expect(readdirSync(home)).not.toContain('core');
      expect(readdirSync(join(home, 'dist'))).toContain('THIRD-PARTY-NOTICES.txt');
    });

    it('says what the window and a mount would need', () => {
      const outcome = (...args) =>
        run(nandscope, [...args, writeDump(folder), ...CHIP_OPTIONS], { env: BARE });
      mkdirSync(join(folder, 'parts'));
      expect(outcome()).toMatchObject({ status: 2, stderr: expect.stringContaining('needs Electron') });
      expect(outcome('mount', '-m', join(folder, 'parts'))).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/needs (FUSE|Linux)/),
      });
    });

    it.each(['darwin', 'win32'])(
      'exports where the system is called %s, and refuses to mount there',
      (platform) => {
        const disguise = join(folder, `${platform}.cjs`);
        writeFileSync(disguise, `Object.defineProperty(process, 'platform', { value: '${platform}' });`);
        const env = { ...BARE, NODE_OPTIONS: `--require ${disguise}` };
        expectExport(nandscope, folder, env);
        const mount = run(nandscope, ['mount', writeDump(folder), '-m', folder, ...CHIP_OPTIONS], { env });
        expect(mount).toMatchObject({ status: 2, stderr: expect.stringContaining('needs Linux') });
      },
    );

    it.skipIf(!findElectron() || !hasDisplay())('opens the window with an Electron that it is shown', () =>
      expectWindow(nandscope, folder, { ...USER_ENV, ELECTRON_OVERRIDE_DIST_PATH: findElectron()!.folder }),
    );
  });

  it('exports without its optional native packages', () => {
    install('lean', '--omit=optional', tarball);
    expect(readdirSync(join(folder, 'lean/node_modules'))).not.toContain('koffi');
    expectExport(join(folder, 'lean/node_modules/.bin/nandscope'), folder, BARE);
  });

  it.each([
    ['into a project', [], 'node_modules/.bin'],
    ['globally', ['--global'], 'bin'],
  ])('builds itself when it is installed %s from a git URL', (place, options, bin) => {
    const cwd = join(folder, `repository to install ${place}`.replaceAll(' ', '-'));
    cpSync(ROOT, cwd, { recursive: true, filter: (path) => !NOT_SOURCE.test(relative(ROOT, path)) });
    const author = [
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.invalid',
      '-c',
      'commit.gpgsign=false',
    ];
    for (const args of [['init'], ['add', '.'], [...author, 'commit', '-m', 'Snapshot']])
      mustRun('git', args, { cwd });
    install(place, ...options, `git+${pathToFileURL(cwd)}`);
    expectExport(join(folder, place, bin, 'nandscope'), folder, BARE);
  });
});
