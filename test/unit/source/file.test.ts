import { once } from 'node:events';
import {
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { InputError } from '../../../core/errors';
import { Random } from '../../../core/random';
import { readBytes } from '../../../core/source';
import { openSource, prepareDump } from '../../../electron/engine/source';
import { openFile } from '../../../electron/engine/source/file';
import { mapFile } from '../../../electron/engine/source/mapping';
import { fileOf, open, scratchFolder } from './support';

const MiB = 1024 * 1024;
const CONTENT = new Random(1).bytes(5 * MiB);
const isLinux = process.platform === 'linux';

describe.each(['mapped', 'positional'])('%s reads', (mode) => {
  beforeEach(() => vi.stubEnv('NANDSCOPE_NO_MMAP', mode === 'mapped' ? '' : '1'));
  afterEach(() => vi.unstubAllEnvs());

  test.skipIf(!isLinux)('map the file read-only, or not at all, until closed', async () => {
    const path = fileOf(CONTENT);
    const mappings = () =>
      readFileSync('/proc/self/maps', 'utf8')
        .split('\n')
        .filter((line) => line.includes(path));
    const { source, holds } = await open({ paths: [path] });
    expect(holds(CONTENT)).toBe(true);
    expect(mappings().map((line) => line.split(' ')[1])).toEqual(mode === 'mapped' ? ['r--s'] : []);
    source.close();
    expect(mappings()).toEqual([]);
  });

  test('fill a view of WebAssembly memory from past 4 GiB, across windows', async () => {
    const path = fileOf('');
    const offset = 5 * 1024 * MiB - 100_001;
    const descriptor = openSync(path, 'r+');
    writeSync(descriptor, CONTENT, 0, 200_000, offset);
    closeSync(descriptor);
    const { source } = await open({ paths: [path] });
    const memory = new Uint8Array(new WebAssembly.Memory({ initial: 4 }).buffer);
    source.read(offset, memory.subarray(3, 200_003));
    expect(Buffer.from(memory.subarray(3, 200_003)).equals(CONTENT.subarray(0, 200_000))).toBe(true);
    expect([memory[2], memory[200_003]]).toEqual([0, 0]);
    expect(() => source.read(offset + 1, memory.subarray(0, 200_000))).toThrow(RangeError);
  });

  test.each([
    ['shrinks', (path: string) => truncateSync(path, MiB), /shrank from 5242880 to 1048576 bytes/],
    ['loses one byte', (path: string) => truncateSync(path, 5 * MiB - 1), /shrank/],
    ['vanishes', (path: string) => rmSync(path), /was deleted/],
    ['is rewritten', (path: string) => utimesSync(path, 1, 1), /was changed/],
  ])('fail clearly when the dump %s', async (_, change, message) => {
    const path = fileOf(CONTENT);
    const { source, holds } = await open({ paths: [path] });
    expect(holds(CONTENT)).toBe(true);
    change(path);
    expect(() => readBytes(source, 4 * MiB, MiB)).toThrow(message);
    expect(() => readBytes(source, 4 * MiB, MiB)).toThrow(InputError);
  });

  test('notice a write whose time was put back, also in a thread that opens the dump later', async () => {
    const path = fileOf(CONTENT);
    utimesSync(path, 1000, 1000);
    const { source, dump } = await open({ paths: [path] });
    // File times move in ticks of some milliseconds.
    await setTimeout(20);
    writeFileSync(path, 'other', { flag: 'r+' });
    utimesSync(path, 1000, 1000);
    const later = openSource(dump.plan);
    for (const each of [source, later]) expect(() => readBytes(each, 0, MiB)).toThrow(/was changed/);
    later.close();
  });
});

test.skipIf(!isLinux)('truncation that races the copy does not kill the process', async () => {
  const path = fileOf(CONTENT);
  const stop = new Int32Array(new SharedArrayBuffer(4));
  const truncator = new Worker(
    `const { workerData: [path, size, stop] } = require('node:worker_threads');
     while (!Atomics.load(stop, 0)) for (const length of [0, size]) {
       require('node:fs').truncateSync(path, length);
       Atomics.wait(stop, 0, 0, Math.random());
     }`,
    { eval: true, workerData: [path, CONTENT.length, stop] },
  );
  await once(truncator, 'online');
  const descriptor = openSync(path, 'r');
  const mapping = mapFile(descriptor)!;
  const into = new Uint8Array(MiB);
  let changes = 0;
  for (let last = true; changes < 40;) {
    const copied = mapping.copy(0, into);
    if (copied !== last) changes++;
    last = copied;
  }
  Atomics.store(stop, 0, 1);
  await once(truncator, 'exit');
  expect(mapping.copy(0, into)).toBe(true);
  mapping.close();
  closeSync(descriptor);
});

test.skipIf(!isLinux)('an I/O error names the dump and the cause', () => {
  // Reading a process's memory at address 0 fails as a dying disk does.
  const source = openFile({
    kind: 'file',
    path: '/proc/self/mem',
    name: 'dump.bin',
    size: 8 * MiB,
    identity: '',
    modified: 0n,
    touched: 0n,
  });
  expect(() => readBytes(source, 0, MiB)).toThrow(/Cannot read dump.bin: i\/o error\. Check the drive/);
  source.close();
});

test('a dump that vanishes before a worker opens it is an error', async () => {
  const path = fileOf('bytes');
  const { dump } = await prepareDump({ paths: [path] });
  rmSync(path);
  expect(() => readBytes(openSource(dump.plan), 0, 1)).toThrow(/no such file/);
});

test('missing and empty files and directories are named as such', async () => {
  const folder = scratchFolder();
  await expect(prepareDump({ paths: [join(folder, 'gone.bin')] })).rejects.toThrow(/gone.bin: no such file/);
  await expect(prepareDump({ paths: [fileOf('')] })).rejects.toThrow(/dump.bin is empty/);
  await expect(prepareDump({ paths: [folder] })).rejects.toThrow(/is a directory/);
});

test.skipIf(!isLinux)('".." after a link leads where the shell would go', async () => {
  const [here, elsewhere] = [dirname(fileOf('the wrong file')), dirname(fileOf('the right file'))];
  mkdirSync(join(elsewhere, 'inner'));
  symlinkSync(join(elsewhere, 'inner'), join(here, 'w'));
  const path = `${here}/w/../dump.bin`;
  const { dump, holds } = await open({ paths: [path] });
  expect(holds(Buffer.from('the right file'))).toBe(true);
  expect(readFileSync(dump.files[0].path, 'utf8')).toBe('the right file');
  await expect(prepareDump({ paths: [`${here}/nowhere/../dump.bin`] })).rejects.toThrow(/does not exist/);
});

test.skipIf(!isLinux)('a name that is not UTF-8 is named as the cause', async () => {
  const name = Buffer.concat([Buffer.from(`${scratchFolder()}/`), Buffer.from('d\xfcmp.bin', 'latin1')]);
  writeFileSync(name, 'bytes');
  // This is how Node hands such an argument to a program.
  await expect(prepareDump({ paths: [name.toString()] })).rejects.toThrow(/not valid UTF-8/);
});

test.skipIf(!isLinux)('a dump in many pieces takes few file handles', async () => {
  const folder = scratchFolder();
  const paths = Array.from({ length: 100 }, (_, piece) => join(folder, `${piece}.bin`));
  paths.forEach((path, piece) => writeFileSync(path, CONTENT.subarray(piece * 99, (piece + 1) * 99)));
  const { holds } = await open({ paths });
  const before = readdirSync('/proc/self/fd').length;
  expect(holds(CONTENT.subarray(0, 100 * 99))).toBe(true);
  expect(readdirSync('/proc/self/fd').length - before).toBeLessThanOrEqual(8);
});
