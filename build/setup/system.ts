/** What Electron, the test display and mounting need from a Linux system. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export interface SystemPackage {
  /** Its name in Debian 12. Later releases add "t64" to some. */
  readonly name: string;
  isPresent(): boolean;
}

export function hasCommand(name: string): boolean {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, name)));
}

function outputOf(command: string, ...args: string[]): string | undefined {
  const { status, stdout } = spawnSync(command, args, { encoding: 'utf8' });
  return status === 0 ? stdout : undefined;
}

const command = (name: string, file: string): SystemPackage => ({ name, isPresent: () => hasCommand(file) });

/** Only root has it on the path. */
const adminCommand = (name: string, file: string): SystemPackage => ({
  name,
  isPresent: () => hasCommand(file) || existsSync(join('/usr/sbin', file)),
});

const library = (name: string, file: string): SystemPackage => ({
  name,
  // A system without the linker's cache keeps its libraries in some way that we cannot judge.
  isPresent: () => outputOf('/sbin/ldconfig', '-p')?.includes(`${file} `) ?? true,
});

export const WINDOW_PACKAGES: readonly SystemPackage[] = [
  library('libgtk-3-0', 'libgtk-3.so.0'),
  library('libnss3', 'libnss3.so'),
  library('libasound2', 'libasound.so.2'),
  library('libgbm1', 'libgbm.so.1'),
];
export const FONT_PACKAGES: readonly SystemPackage[] = [
  { name: 'fonts-dejavu-core', isPresent: () => existsSync('/usr/share/fonts') },
];
export const DISPLAY_PACKAGES = [command('xvfb', 'xvfb-run'), command('xauth', 'xauth')];
/** Tests type into the system's own dialogs with it. */
export const INPUT_PACKAGES = [command('xdotool', 'xdotool')];
export const FUSE_PACKAGES = [command('fuse3', 'fusermount3')];
export const WINE_PACKAGES = [command('wine', 'wine'), command('wine64', 'wineserver')];
/** These write the images and streams that the readers are tested on, or read what we write. */
export const IMAGE_PACKAGES = [
  command('xz-utils', 'xz'),
  command('zstd', 'zstd'),
  command('bzip2', 'bzip2'),
  command('zip', 'zip'),
  command('p7zip-full', '7z'),
  command('xxd', 'xxd'),
  command('bsdextrautils', 'hexdump'),
  command('squashfs-tools', 'mksquashfs'),
  adminCommand('mtd-utils', 'mkfs.ubifs'),
  command('cpio', 'cpio'),
  command('mtools', 'mformat'),
  command('dosfstools', 'mkfs.vfat'),
  command('u-boot-tools', 'mkimage'),
  command('device-tree-compiler', 'dtc'),
  command('sleuthkit', 'mactime'),
];

export function missingPackages(packages: readonly SystemPackage[]): string[] {
  if (process.platform !== 'linux') return [];
  return packages.filter((needed) => !needed.isPresent()).map(({ name }) => name);
}

/** Installs what is missing when run as root with apt, and otherwise names it. */
export function ensureSystemPackages(packages: readonly SystemPackage[]): void {
  const missing = missingPackages(packages);
  if (missing.length > 0 && process.getuid?.() === 0 && hasCommand('apt-get')) {
    console.error(`Installing system packages: ${missing.join(' ')}…`);
    // An update fails if any one source does, which need not be the one that we want.
    aptGet('update');
    aptGet('install', '--no-install-recommends', ...missing.map(nameInThisRelease));
  }
  const stillMissing = missingPackages(packages).map(nameInThisRelease);
  if (stillMissing.length > 0) {
    console.error(`System packages are missing. On Debian or Ubuntu, run:
  sudo apt-get install ${stillMissing.join(' ')}`);
  }
}

function nameInThisRelease(name: string): string {
  return outputOf('apt-cache', 'show', `${name}t64`) ? `${name}t64` : name;
}

function aptGet(...args: string[]): void {
  spawnSync('apt-get', ['-y', '-qq', '-o', 'DPkg::Lock::Timeout=120', ...args], {
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}
