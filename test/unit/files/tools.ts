/** One small tree, and its images as the usual tools make them. */
import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  linkSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { Random } from '../../../core/random';
import { type ReadEntry, sha256 } from './support';

export const hasTools = process.platform === 'linux';
const MTIME = 1_600_000_000;

const random = new Random(14);
const lines = (count: number) =>
  Buffer.from(Array.from({ length: count }, () => `reading ${random.below(999)}\n`).join(''));

export const FILES: Record<string, Buffer> = {
  '/empty': Buffer.alloc(0),
  '/etc/hosts': Buffer.from('127.0.0.1 localhost\n'),
  '/etc/deep/er/A rather long name, with Größe in it.txt': lines(20),
  '/log': lines(2500),
  '/noise': Buffer.from(random.bytes(20_000)),
  '/sparse': Buffer.concat([Buffer.alloc(9000), lines(9), Buffer.alloc(9000)]),
};

const folder = mkdtempSync(join(tmpdir(), 'nandscope-images-'));
afterAll(() => rmSync(folder, { recursive: true }));

for (const [path, bytes] of hasTools ? Object.entries(FILES) : []) {
  const file = join(folder, 'tree', path);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, bytes);
  chmodSync(file, path === '/log' ? 0o4750 : 0o644);
  utimesSync(file, MTIME, MTIME);
}
if (hasTools) {
  linkSync(join(folder, 'tree/log'), join(folder, 'tree/twin'));
  symlinkSync('etc/hosts', join(folder, 'tree/link'));
}

/** Runs a script beside the folder "tree" and the `inputs`, and gives the file "out" that it writes. */
export function made(script: string, inputs: Record<string, Uint8Array | string> = {}): Buffer {
  for (const [name, bytes] of Object.entries(inputs)) writeFileSync(join(folder, name), bytes);
  rmSync(join(folder, 'out'), { force: true });
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/sbin`, LC_ALL: 'C.UTF-8', TZ: 'UTC' };
  execFileSync('sh', ['-ec', script], { cwd: folder, env, stdio: 'pipe' });
  return readFileSync(join(folder, 'out'));
}

export const [PEB, LEB, MIN_IO] = [16384, 15360, 512];

export const ubifs = (options = '-x lzo') =>
  made(`mkfs.ubifs -r tree -m ${MIN_IO} -e ${LEB} -c 64 ${options} -o out`);
export const jffs2 = (options = '') => made(`mkfs.jffs2 -r tree -e 16KiB ${options} -o out`);
export const squashfs = (options = '') => made(`mksquashfs tree out -b 8K -processors 1 ${options}`);
export const cramfs = (options = '') => made(`mkfs.cramfs ${options} tree out`);
export const cpio = (form = 'newc') => made(`cd tree; find . | sort | cpio -o -H ${form} > ../out`);
export const fat = (options = '-T 256') =>
  made(`mformat -C ${options} -i out ::; mcopy -s -m -i out tree/e* tree/log tree/noise tree/sparse ::`);
export const uimage = (data: Uint8Array, type = 'ramdisk') =>
  made(`mkimage -A arm -T ${type} -C none -d data out`, { data });

export function fit(kernel: Uint8Array, ramdisk: Uint8Array, options = ''): Buffer {
  const node = (name: string, algo: string) =>
    `${name} { data = /incbin/("${name}"); type = "${name}"; compression = "none"; hash-1 { algo = "${algo}"; }; };`;
  const source = `/dts-v1/; / { description = "x"; images { ${node('kernel', 'crc32')} ${node('ramdisk', 'sha256')} }; };`;
  return made(`mkimage ${options} -f source out`, { source, kernel, ramdisk });
}

/** Blocks 0 and 1 hold the volume table. */
export function ubi(volumes: Record<string, ['static' | 'dynamic', Uint8Array]>, imageSeq = 7): Buffer {
  const all = Object.entries(volumes);
  const config = all.map(
    ([name, [type]], id) =>
      `[${name}]\nmode=ubi\nimage=${name}\nvol_id=${id}\nvol_type=${type}\nvol_name=${name}\n`,
  );
  const images = Object.fromEntries(all.map(([name, [, bytes]]) => [name, bytes]));
  return made(`ubinize -p ${PEB} -m ${MIN_IO} -Q ${imageSeq} -o out config`, {
    ...images,
    config: config.join(''),
  });
}

/** `lacks` names what the format does not store. */
export function expectTree(
  entries: readonly ReadEntry[],
  verdict: string | RegExp,
  lacks: ('posix' | 'time')[] = [],
): void {
  const isPosix = !lacks.includes('posix');
  const files = Object.entries({ ...FILES, ...(isPosix && { '/twin': FILES['/log'] }) }).map(
    ([path, bytes]) => ({
      path,
      sha256: sha256(bytes),
      mode: isPosix && bytes === FILES['/log'] ? 0o4750 : 0o644,
      mtime: lacks.includes('time') ? 0 : MTIME,
    }),
  );
  expect(entries.filter(({ type }) => type === 'file')).toMatchObject(
    files.sort((a, b) => (a.path < b.path ? -1 : 1)),
  );
  expect(entries.filter(({ type }) => type === 'dir').map(({ path }) => path)).toEqual([
    '/',
    '/etc',
    '/etc/deep',
    '/etc/deep/er',
  ]);
  if (isPosix)
    expect(entries.find(({ path }) => path === '/link')).toMatchObject({
      type: 'symlink',
      target: 'etc/hosts',
    });
  for (const entry of entries.filter(({ size, type }) => type === 'file' && size > 0))
    expect(entry.verdict, entry.path).toMatch(verdict);
}
