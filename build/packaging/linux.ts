import { execFileSync } from 'node:child_process';
import {
  copyFileSync,
  createReadStream,
  createWriteStream,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import manifest from '../../package.json';
import { ICON } from '../paths';

const CHUNK_BYTES = 1024 * 1024;

export interface LinuxPackaging {
  readonly compress: boolean;
  readonly homepage?: string;
}

export const unpackedLinuxApp = (output: string) =>
  join(output, process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`);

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
export async function archiveLinuxFolder(folder: string, { compress }: LinuxPackaging): Promise<string> {
  const name = `nandscope-${manifest.version}-linux-${process.arch}`;
  const tar = join(dirname(folder), `${name}.tar`);
  const options = ['--owner=0', '--group=0', '--sort=name', `--transform=s,^${basename(folder)},${name},`];
  execFileSync('tar', ['-cf', tar, ...options, '-C', dirname(folder), basename(folder)]);
  const gzip = createGzip({ level: compress ? 6 : 0, chunkSize: CHUNK_BYTES });
  await pipeline(
    createReadStream(tar, { highWaterMark: CHUNK_BYTES }),
    gzip,
    createWriteStream(`${tar}.partial`),
  );
  rmSync(tar);
  renameSync(`${tar}.partial`, `${tar}.gz`);
  return `${tar}.gz`;
}
