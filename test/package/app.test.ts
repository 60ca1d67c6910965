import { chmodSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { beforeAll, describe, expect, it } from 'vitest';
import { ROOT } from '../../build/paths';
import { hasCommand } from '../../build/setup/system';
import { findElectron, hasDisplay } from '../../electron/launcher/locate';
import manifest from '../../package.json';
import { isMounted, startMount, whyNoMounting } from '../support/mounting';
import {
  CHIP_OPTIONS,
  expectExport,
  expectSameData,
  expectSampleFiles,
  expectWindow,
  mustRun,
  run,
  scratchFolder,
  USER_ENV,
  writeDump,
} from './support';

const NAME = `nandscope-${manifest.version}-linux-${process.arch}`;
const HEADLESS = { ...USER_ENV, DISPLAY: undefined, WAYLAND_DISPLAY: undefined };

const canPackage = process.platform === 'linux' && findElectron() !== undefined;
const folder = scratchFolder();
const release = join(folder, 'release');

beforeAll(() => {
  if (canPackage)
    mustRun('npm', ['run', 'package', '--', '--no-compress', '--output', release], { cwd: ROOT });
});

describe.skipIf(!canPackage)('the desktop app, unpacked from its archive', () => {
  const app = join(folder, NAME);
  // As a user would put it on the PATH.
  const nandscope = join(folder, 'nandscope');
  const textOf = (path) => readFileSync(join(app, path), 'utf8');

  beforeAll(() => {
    mustRun('tar', ['-xzf', join(release, `${NAME}.tar.gz`), '-C', folder]);
    symlinkSync(join(app, 'nandscope'), nandscope);
  });

  it('runs on the major version of Electron that package.json pins', () => {
    expect(parseInt(findElectron()!.version)).toBe(parseInt(manifest.devDependencies.electron));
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
    for (const name of ['react', 'smol-toml', 'commander', 'piscina', 'koffi', '7z-wasm']) {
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

  it("extracts the sample's files", () => expectSampleFiles(nandscope, folder, HEADLESS));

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

  const canStage =
    !whyNoMounting() && process.getuid?.() === 0 && run('unshare', ['-m', 'true']).status === 0;

  it.skipIf(!canStage)('mounts for a user who is not root', () => {
    const home = join(folder, 'home');
    mkdirSync(join(home, 'parts'), { recursive: true });
    writeDump(home);
    chmodSync(folder, 0o755);
    const asUser = `"$0" mount dump.bin -m parts ${CHIP_OPTIONS.join(' ')} &
      while kill -0 $! && [ ! -e parts/whole_chip ]; do sleep 0.1; done
      cp parts/whole_chip copy; fusermount3 -u parts; wait $!`;
    // A desktop lets everyone open /dev/fuse and a container does not, so the test has a /dev/fuse of its own.
    const staged = `chown -R nobody . && mkdir dev && mount -t tmpfs none dev && mknod -m 666 dev/fuse c 10 229 &&
      mount --bind dev/fuse /dev/fuse && exec setpriv --reuid nobody --regid 65534 --clear-groups sh -c "$1" "$0"`;
    mustRun('unshare', ['-m', 'sh', '-c', staged, nandscope, asUser], {
      cwd: home,
      env: { ...HEADLESS, HOME: home },
    });
    expectSameData(join(home, 'copy'));
  });

  it.skipIf(!hasDisplay())('opens a dump in the window', () => expectWindow(nandscope, folder));
});

/** dpkg installs it under a root of its own, which leaves this system as it is. */
describe.skipIf(!canPackage || !hasCommand('dpkg-deb'))('the Debian package', () => {
  const root = join(folder, 'root');
  const nandscope = join(root, 'usr/bin/nandscope');
  const deb = () =>
    join(
      release,
      readdirSync(release).find((name) => name.endsWith('.deb'))!,
    );
  const dpkg = (...args: string[]) =>
    mustRun('dpkg', [`--root=${root}`, '--log=/dev/null', '--force-depends,not-root,bad-path', ...args]);

  beforeAll(() => {
    mkdirSync(join(root, 'var/lib/dpkg'), { recursive: true });
    dpkg('--install', deb());
  });

  it.skipIf(!hasCommand('apt-get'))('asks only for packages that apt can supply', () => {
    expect(mustRun('apt-get', ['install', '--simulate', '--reinstall', deb()])).toMatch(/^Inst nandscope /m);
  });

  it("extracts the sample's files", () => expectSampleFiles(nandscope, folder, HEADLESS));

  it("has a menu entry, completions, and the sandbox's helper as root's", () => {
    const contents = mustRun('dpkg-deb', ['--contents', deb()]);
    expect(contents).toMatch(/^-rwsr-xr-x root\/root .*\/chrome-sandbox$/m);
    expect(contents).toMatch(/^-rw-r--r-- .*\/usr\/share\/applications\/nandscope\.desktop$/m);
    expect(contents).toMatch(/\/usr\/share\/icons\/.*\/nandscope\.png$/m);
    expect(readFileSync(join(root, 'usr/share/bash-completion/completions/nandscope'), 'utf8')).toBe(
      mustRun(nandscope, ['completion', 'bash'], { env: HEADLESS }),
    );
  });

  it('leaves nothing behind when it is removed', () => {
    dpkg('--remove', 'nandscope');
    expect(readdirSync(root)).toEqual(['var']);
  });
});
