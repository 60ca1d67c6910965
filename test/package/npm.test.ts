import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { ROOT } from '../../build/paths';
import { findElectron, hasDisplay } from '../../electron/launcher/locate';
import { bareMachine } from './installing';
import { expectLibraryExamples, expectLibraryTypes } from './library';
import {
  CHIP_OPTIONS,
  expectExport,
  expectSampleFiles,
  expectWindow,
  mustRun,
  run,
  USER_ENV,
  writeDump,
} from './support';

describe.skipIf(process.platform === 'win32')('the npm package', () => {
  const { folder, env: BARE, install } = bareMachine();
  let tarball: string;

  beforeAll(() => {
    const [{ filename }] = JSON.parse(
      mustRun('npm', ['pack', '--json', '--silent', '--pack-destination', folder], { cwd: ROOT }),
    );
    tarball = join(folder, filename);
  });

  describe('installed globally from its tarball', () => {
    const nandscope = join(folder, 'global/bin/nandscope');
    beforeAll(() => install('global', '--global', tarball));

    it('detects and exports', () => expectExport(nandscope, folder, BARE));

    it("extracts the sample's files", () => expectSampleFiles(nandscope, folder, BARE));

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

  describe('installed into a project, without its optional native packages', () => {
    const project = join(folder, 'lean');
    beforeAll(() => install('lean', '--omit=optional', tarball));

    it('exports', () => {
      expect(readdirSync(join(project, 'node_modules'))).not.toContain('koffi');
      expectExport(join(project, 'node_modules/.bin/nandscope'), folder, BARE);
    });

    it("runs the library's examples", () => expectLibraryExamples(project));

    it("has the library's types", () => expectLibraryTypes(project));
  });
});
