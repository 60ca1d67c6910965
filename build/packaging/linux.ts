import { execFileSync } from 'node:child_process';
import { copyFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import manifest from '../../package.json';
import { ICON, RELEASE } from '../paths';

export const UNPACKED_LINUX_APP = join(
  RELEASE,
  process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`,
);

export const DESKTOP_ENTRY = {
  Name: 'nandscope',
  GenericName: 'NAND dump explorer',
  Comment: manifest.description,
  Categories: 'Development;Electronics;',
  Keywords: `${manifest.keywords.join(';')};`,
  StartupWMClass: 'nandscope',
};

/** Puts the launcher in front of the executable, and adds what a user needs for a menu entry. */
export function finishLinuxFolder(folder: string): void {
  renameSync(join(folder, 'nandscope'), join(folder, 'nandscope-bin'));
  copyFileSync(join(import.meta.dirname, 'launcher.sh'), join(folder, 'nandscope'));
  copyFileSync(ICON, join(folder, 'nandscope.png'));

  const entry = {
    Type: 'Application',
    ...DESKTOP_ENTRY,
    Exec: 'nandscope %f',
    Icon: 'nandscope',
    Terminal: false,
  };
  const lines = Object.entries(entry).map(([key, value]) => `${key}=${value}\n`);
  writeFileSync(join(folder, 'nandscope.desktop'), `[Desktop Entry]\n${lines.join('')}`);
}

/** Uses the system's tar, since electron-builder downloads a tool of its own for archives. */
export function archiveLinuxFolder(folder: string): string {
  const name = `nandscope-${manifest.version}-linux-${process.arch}`;
  const archive = join(RELEASE, `${name}.tar.gz`);
  const options = ['--owner=0', '--group=0', '--sort=name', `--transform=s,^${basename(folder)},${name},`];
  execFileSync('tar', ['-czf', `${archive}.partial`, ...options, '-C', dirname(folder), basename(folder)]);
  renameSync(`${archive}.partial`, archive);
  return archive;
}
