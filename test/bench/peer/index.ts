/** Linux's lib/bch.c, the decoder that most other tools wrap. It is GPL, so it is fetched and built on the spot. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { degreeOf } from '../../../core/codes/field';
import { bitLength } from '../../../core/layout/ranges';

const CACHE = resolve(import.meta.dirname, '../../../.cache/lib-bch');
const SOURCES = ['lib/bch.c', 'include/linux/bch.h'];
/** Included by lib/bch.c, and stood in for by userspace.h. */
const KERNEL_HEADERS = ['kernel', 'init', 'module', 'slab', 'bitops', 'types'].map(
  (name) => `linux/${name}.h`,
);

const run = (command, args, cwd = CACHE) => execFileSync(command, args, { cwd, encoding: 'utf8' });

function findTarball(folder) {
  const name =
    existsSync(folder) && readdirSync(folder).find((file) => /^linux-source-.*\.tar\.xz$/.test(file));
  return name ? join(folder, name) : undefined;
}

/** Downloads Debian's package without installing it, which needs no root. */
function downloadTarball(folder) {
  mkdirSync(folder, { recursive: true });
  if (process.getuid?.() === 0) run('apt-get', ['-qq', 'update']);
  const name = /Depends: (linux-source-\S+)/.exec(run('apt-cache', ['depends', 'linux-source']))?.[1];
  if (!name) throw new Error("The peer comes from Debian's linux-source package, which apt does not know.");
  run('apt-get', ['download', name], folder);
  run('dpkg-deb', ['-x', readdirSync(folder).find((file) => file.endsWith('.deb')), '.'], folder);
  return findTarball(join(folder, 'usr/src'));
}

function unpackSources() {
  const download = join(CACHE, 'download');
  const tarball = findTarball('/usr/src') ?? downloadTarball(download);
  run('tar', ['-xf', tarball, '--strip-components=1', '--wildcards', ...SOURCES.map((path) => `*/${path}`)]);
  rmSync(download, { recursive: true, force: true });
}

/** Builds the peer, and returns a function that has it decode a dump of one of `plainLayout`'s layouts. */
export function buildPeer() {
  for (const header of [...KERNEL_HEADERS, 'asm/byteorder.h']) {
    const path = join(CACHE, 'include', header);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, '');
  }
  if (!SOURCES.every((path) => existsSync(join(CACHE, path)))) unpackSources();
  const own = (file) => join(import.meta.dirname, file);
  run('gcc', [
    '-O3',
    '-march=native',
    '-Iinclude',
    '-include',
    own('userspace.h'),
    own('driver.c'),
    SOURCES[0],
    '-o',
    'driver',
  ]);

  return (path, { geometry, codewords: [first], code }, verify = false) => {
    const sizes = [
      geometry.pageSize,
      geometry.oobSize,
      bitLength(first.message) / 8,
      first.parity[0].start / 8,
    ];
    const args = [path, ...sizes, degreeOf(code.poly), code.t, code.poly].map(String);
    const output = run(join(CACHE, 'driver'), verify ? [...args, 'verify'] : args);
    const [ms, correctedBits, uncorrectable, falseCorrections] = output.split(' ').map(Number);
    return { ms, correctedBits, uncorrectable, falseCorrections };
  };
}
