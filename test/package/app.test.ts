import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { beforeAll, describe, expect, it } from 'vitest';
import { RELEASE, ROOT } from '../../build/paths';
import { findElectron, hasDisplay } from '../../electron/launcher/locate';
import manifest from '../../package.json';
import { isMounted, startMount, whyNoMounting } from '../support/mounting';
import {
  CHIP_OPTIONS,
  expectExport,
  expectSameData,
  expectWindow,
  mustRun,
  run,
  scratchFolder,
  USER_ENV,
  writeDump,
} from './support';

const NAME = `nandscope-${manifest.version}-linux-${process.arch}`;
const HEADLESS = { ...USER_ENV, DISPLAY: undefined, WAYLAND_DISPLAY: undefined };

describe.skipIf(process.platform !== 'linux' || !findElectron())(
  'the desktop app, unpacked from its archive',
  () => {
    const folder = scratchFolder();
    const app = join(folder, NAME);
    // As a user would put it on the PATH.
    const nandscope = join(folder, 'nandscope');
    const textOf = (path) => readFileSync(join(app, path), 'utf8');

    beforeAll(() => {
      mustRun('npm', ['run', 'package'], { cwd: ROOT });
      mustRun('tar', ['-xzf', join(RELEASE, `${NAME}.tar.gz`), '-C', folder]);
      symlinkSync(join(app, 'nandscope'), nandscope);
    });

    it('holds its code in an asar, with an icon, a desktop entry and the licences', () => {
      expect(readdirSync(join(app, 'resources')).sort()).toEqual([
        'LICENSE',
        'NOTICE',
        'THIRD-PARTY-NOTICES.txt',
        'app.asar',
        'app.asar.unpacked',
      ]);
      expect(textOf('nandscope.png')).toMatch(/^.PNG/);
      expect(textOf('nandscope.desktop')).toMatch(
        /^\[Desktop Entry]\n[^]*^Exec=nandscope %f\nIcon=nandscope$/m,
      );
      expect(textOf('LICENSE.electron.txt')).toContain('Electron');
      for (const name of ['react', 'smol-toml', 'commander', 'piscina', 'koffi']) {
        expect(textOf('resources/THIRD-PARTY-NOTICES.txt')).toMatch(new RegExp(`^${name} \\d`, 'm'));
      }
    });

    it('has its fuses set, and cannot be turned into Node', async () => {
      const wire = await getCurrentFuseWire(join(app, 'nandscope-bin'));
      const state = (fuse) => String.fromCharCode(wire[FuseV1Options[fuse]]);
      const fuses = [
        'RunAsNode',
        'EnableNodeOptionsEnvironmentVariable',
        'EnableNodeCliInspectArguments',
        'OnlyLoadAppFromAsar',
      ];
      expect(fuses.map(state)).toEqual(['0', '0', '0', '1']);
      const env = { ...HEADLESS, ELECTRON_RUN_AS_NODE: '1' };
      expect(mustRun(nandscope, ['--version'], { env })).toBe(`${manifest.version}\n`);
    });

    it('detects and exports without a display', () => {
      expectExport(nandscope, folder, HEADLESS);
    });

    it('gives one message and status 2 for bad input, and for a window without a display', () => {
      const outcome = (...args) => run(nandscope, args, { cwd: folder, env: HEADLESS });
      expect(outcome('scan', 'missing.bin', ...CHIP_OPTIONS)).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/^nandscope: .*missing\.bin.*\n$/),
      });
      expect(outcome()).toMatchObject({ status: 2, stderr: expect.stringContaining('needs a display') });
    });

    it.skipIf(whyNoMounting())('mounts, and unmounts at Ctrl-C', async () => {
      const parts = join(folder, 'parts');
      mkdirSync(parts);
      const { child, status } = await startMount(parts, [writeDump(folder), ...CHIP_OPTIONS], [nandscope]);
      try {
        expectSameData(join(parts, 'whole_chip'));
      } finally {
        child.kill('SIGINT');
      }
      expect([await status, isMounted(parts)]).toEqual([0, false]);
    });

    it.skipIf(!hasDisplay())('opens a dump in the window', () => expectWindow(nandscope, folder));
  },
);
