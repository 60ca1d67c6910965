import { execFileSync } from 'node:child_process';
import { chmodSync, linkSync, lstatSync, mkdirSync, readlinkSync, statSync, symlinkSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { serializeConfig } from '../../../core/config';
import { Random } from '../../../core/random';
import { generateSample } from '../../../core/sample';
import { Jffs2Writer } from '../../../core/sample/jffs2';
import { flipAmong, jffs2Chip, presetConfig } from '../../support/checked-chip';
import { linuxChip, withFlips } from '../../support/linux-chips';
import { hasShared, sharedNames } from '../../support/shared';
import { sha256 } from '../engine/support';
import { test } from './support';

const entriesOf = ({ fileSystems }) => fileSystems.flatMap(({ entries }) => entries);
const entryAt = (index, path: string) => entriesOf(index).find((entry) => entry.path === path);

test('the sample gives its files in one command', async ({ run, folder }) => {
  folder.write('dump.bin', generateSample());
  const { status, stdout, stderr } = await run('extract dump.bin -o out --deleted');
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/Took .*BCH[^]*6 partitions[^]*1 damaged entry/),
  ]);
  expect(stdout).toContain('damaged: data/var/readings.csv');
  expect(folder.text('out/files/data/etc/hostname')).toBe('weather-station\n');
  expect(folder.text('out/deleted/data/etc/old-wifi.conf')).toContain('cumulus');
  expect(folder.text('out/earlier/data/etc/uplink~v1.conf')).toContain('retries = 3');
  expect(folder.list('out/files/data/etc')).toEqual(['hostname', 'uplink.conf', 'wifi.conf']);
  expect(folder.list('out/files/data/var')).toEqual([]);
  expect(statSync(folder.path('out/files/data/etc/hostname')).mtimeMs).toBe(1_700_000_000_000);
  expect(folder.list('out')).toEqual(expect.arrayContaining(['kernel.bin', 'report.html', 'report.toml']));
});

describe('a chip with a ruined codeword', () => {
  const chip = jffs2Chip(presetConfig('linux_bch', 'bch8'));
  flipAmong(chip.raw, new Random(1), 5 * chip.rawPage + 512, 512, 60);
  const withChip = test.extend({
    on: ({ folder, run }, use) => {
      folder.write('dump.bin', chip.raw);
      folder.write('chip.toml', serializeConfig(chip.config));
      return use((command: string, rest: string) => run(`${command} dump.bin -c chip.toml ${rest}`));
    },
  });

  withChip('leads from the file to the codeword and back', async ({ on, folder }) => {
    expect((await on('extract', '-o out')).status).toBe(1);
    expect(entryAt(folder.json('out/files.json'), '/dir/file0')).toMatchObject({
      verdict: 'damaged',
      file: null,
      sha256: null,
      damaged: [[8192, 12_288]],
      damagedCodewords: [[{ page: 5, codeword: 1 }]],
    });
    expect(folder.json('out/report.json').uncorrectable).toMatchObject([
      { page: 5, files: ['whole_chip/dir/file0'] },
    ]);
    expect(folder.list('out/files/whole_chip/dir')).toEqual(['file1', 'file2', 'file3']);

    folder.write('out/files/whole_chip/notes.txt', 'mine');
    expect((await on('extract', '-o out')).status).toBe(2);
    expect((await on('extract', '-o out --force --keep-going')).status).toBe(1);
    expect(folder.read('out/files/whole_chip/dir/file0').subarray(12_288)).toEqual(
      chip.files['/dir/file0'].subarray(12_288),
    );
    expect(folder.text('out/files.kept/whole_chip/notes.txt')).toBe('mine');
  });

  withChip('writes a selection alone', async ({ on, folder }) => {
    await on('extract', '-o out --only whole_chip/dir/file1 --only /dir/file3');
    expect(folder.list('out/files/whole_chip/dir')).toEqual(['file1', 'file3']);
    expect(folder.list('out').filter((name) => name.endsWith('.bin'))).toEqual([]);
    expect(await on('extract', '-o other --only /nope')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('"/nope"'),
    });
  });

  withChip('gives one file, and none that is damaged unasked', async ({ on, folder }) => {
    expect((await on('cat', '/dir/file2 -o copy')).status).toBe(0);
    expect(folder.hash('copy')).toBe(sha256(chip.files['/dir/file2']));
    expect(await on('cat', '/dir/file0')).toMatchObject({ status: 1, stdout: '' });
    expect(await on('cat', '/dir/file0 --keep-going')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/./),
    });
    expect(await on('cat', '/dir')).toMatchObject({ status: 2, stderr: expect.stringContaining('no file') });
  });

  withChip('finds bytes in files, and between them', async ({ on }) => {
    const across = chip.files['/dir/file2'].subarray(4090, 4102).toString('hex');
    const [hit, ...others] = (await on('grep', `--hex ${across} --json`)).json().hits;
    expect([hit, others]).toMatchObject([
      { partition: 'whole_chip', path: '/dir/file2', offset: 4090, damaged: false },
      [],
    ]);
    expect(chip.raw[hit.dumpOffset]).toBe(chip.files['/dir/file2'][4090]);
    expect((await on('grep', '-i -E FILE[12] --json')).json().hits).toMatchObject([
      { path: null },
      { path: null },
    ]);
    expect((await on('grep', 'nowhere')).status).toBe(1);
    expect((await on('grep', '-E (')).status).toBe(2);
  });

  withChip('leads from a byte of a file to the dump and back', async ({ engine, open }) => {
    const request = { dump: await open(chip.raw), config: chip.config };
    const at = { fileSystem: 0, entry: 4 };
    const offset = await engine.ask('locateInFile', { ...request, at, offset: 33_333 });
    expect(await engine.ask('fileAtDumpOffset', { ...request, offset })).toMatchObject({
      at,
      path: '/dir/file2',
      offset: 33_333,
    });
    expect([...(await engine.ask('readFile', { ...request, at, offset: 33_333, length: 1 }))]).toEqual([
      chip.raw[offset],
    ]);
    expect(await engine.ask('fileAtDumpOffset', { ...request, offset: 2050 })).toBeNull();
  });
});

describe('the host is safe from an image', () => {
  test('with links, devices and set-uid bits', async ({ run, folder }) => {
    mkdirSync(folder.path('root/bin'), { recursive: true });
    chmodSync(folder.write('root/bin/su', 'program'), 0o4755);
    linkSync(folder.path('root/bin/su'), folder.path('root/bin/twin'));
    const links = {
      inside: '../bin/su',
      absolute: '/etc/passwd',
      up: '../../x',
      here: '..',
      round: 'here/bin/here/../..',
    };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, folder.path('root/bin', name));
    execFileSync(
      'mksquashfs',
      ['root', 'image', '-quiet', '-no-progress', '-b', '1M', '-p', 'null c 666 0 0 1 3'],
      { cwd: folder.root },
    );

    expect((await run('extract image -o out')).status).toBe(0);
    const index = folder.json('out/files.json');
    expect(folder.list('out/files/image')).toEqual(['bin']);
    expect(folder.list('out/files/image/bin')).toEqual(['here', 'inside', 'su', 'twin']);
    expect(readlinkSync(folder.path('out/files/image/bin/inside'))).toBe('../bin/su');
    expect(lstatSync(folder.path('out/files/image/bin/twin'))).toMatchObject({ nlink: 2, mode: 0o100755 });
    expect(['/bin/su', '/bin/absolute', '/null'].map((path) => entryAt(index, path))).toMatchObject([
      { mode: 0o4755, sha256: sha256('program') },
      { target: '/etc/passwd', file: null },
      { type: 'char', rdev: [1, 3], file: null },
    ]);
  });

  test('with a file that claims to be huge', async ({ run, folder }) => {
    const writer = new Jffs2Writer(1);
    writer.write('/small', Buffer.from('fine'));
    writer.write('/huge', Buffer.from('end'), 3 * 2 ** 30);
    folder.write('image', writer.image(65_536));
    expect((await run('extract image -o out --keep-going')).status).toBe(1);
    expect(entryAt(folder.json('out/files.json'), '/huge')).toMatchObject({
      verdict: 'damaged',
      reason: 'absurd-size',
    });
    expect(folder.list('out/files/image')).toEqual(['small']);
  });

  test('with names that lead elsewhere or are too long', async ({ run, folder }) => {
    const writer = new Jffs2Writer(1);
    const names = ['/../escaped', '/a\\..\\b', `/${'é'.repeat(127)}`, '/line\nbreak'];
    for (const name of names) writer.write(name, Buffer.from(name));
    writer.write(`${'/deep'.repeat(700)}/file`, Buffer.from('deep'));
    folder.write('image', writer.image(65_536));
    expect((await run('extract image -o out')).status).toBe(0);
    const files = entriesOf(folder.json('out/files.json')).filter(({ type }) => type === 'file');
    expect(files.map(({ file }) => folder.text('out', file)).sort()).toEqual([...names, 'deep'].sort());
    expect(files.filter(({ file }) => !file.startsWith('files/') || file.includes('/../'))).toEqual([]);
  });
});

test('noise gives status 1, and no output', async ({ json, folder }) => {
  folder.write('dump.bin', new Random(1).bytes(5000));
  expect((await json('extract dump.bin -o out', 1)).verdict).toBe('nothing-found');
  expect(folder.list()).toEqual(['dump.bin', 'layout.toml']);
});

describe.skipIf(!hasShared)('a chip that Linux lived on, with flips', () => {
  test.for(sharedNames('chips'))(
    '%s gives its files with no other argument',
    async (name, { json, folder }) => {
      const chip = linuxChip(name);
      folder.write('dump.bin', withFlips(chip, 1));
      const { files } = await json('extract dump.bin -o out');
      expect(files.counts.live.corrected).toBeGreaterThan(0);
      const { fileSystems } = folder.json('out/files.json');
      for (const expected of chip.info.fileSystems) {
        const { entries } = fileSystems.find(
          ({ partition, type }) => partition === expected.partition && type === expected.type,
        );
        const listed = Object.entries(expected.entries).map(([path, facts]) => ({
          path,
          ...(facts as object),
        }));
        const hashes = (list, hashOf) =>
          Object.fromEntries(
            list.filter(({ type }) => type === 'file').map((each) => [each.path, hashOf(each)]),
          );
        expect(hashes(entries, ({ file }) => folder.hash('out', file))).toEqual(
          hashes(listed, (each) => each.sha256),
        );
      }
      for (const { partition, name: volume, sha256: hash } of chip.info.ubiVolumes ?? [])
        expect(folder.hash('out/volumes', partition, `${volume}.bin`), volume).toBe(hash);
    },
  );
});
