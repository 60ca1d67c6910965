/** Batches, pipes, cases and timelines. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { hasCommand } from '../../../build/setup/system';
import { serializeConfig } from '../../../core/config';
import { bodyLine } from '../../../electron/engine/report/body-file';
import { linuxChip } from '../../support/linux-chips';
import { hasShared } from '../../support/shared';
import { configOf, flip, makeChip, ruin, sha256 } from '../engine/support';
import { test } from './support';

const inShell = (pipeline: string) => ({ prefix: ['bash', '-o', 'pipefail', '-c', `"$@" ${pipeline}`, '-'] });

describe('standard output', () => {
  const { raw, user } = makeChip(40);

  test('takes a partition, and nothing else', async ({ run, folder }) => {
    const worn = Buffer.from(raw);
    flip(worn, 3, 1, 5);
    folder.write('dump.bin', worn);
    const { status } = await run('export dump.bin -c layout.toml -o -', inShell('> piped'));
    expect([status, folder.hash('piped'), folder.list()]).toEqual([
      0,
      sha256(user),
      ['dump.bin', 'layout.toml', 'piped'],
    ]);
  });

  test('takes a raw image, with the rest on standard error', async ({ run, folder }) => {
    folder.write('data', user);
    const { status, stderr } = await run('encode data -c layout.toml -o -', inShell('> piped'));
    expect([status, folder.hash('piped')]).toEqual([0, sha256(raw)]);
    expect(stderr).toContain('160 raw pages');
  });

  test('gets no damaged partition unasked', async ({ run, folder }) => {
    const worn = Buffer.from(raw);
    ruin(worn, 150, 0);
    folder.write('dump.bin', worn);
    expect(await run('export dump.bin -c layout.toml -o -')).toMatchObject({ status: 1, stdout: '' });
    const { status } = await run('export dump.bin -c layout.toml -o - --keep-going', inShell('> piped'));
    expect([status, folder.read('piped').length]).toEqual([1, user.length]);
  });

  test('ends quietly when its reader leaves, and with 1 when it fails', async ({ run, folder }) => {
    folder.write('dump.bin', raw);
    const args = 'export dump.bin -c layout.toml -o -';
    expect(await run(args, inShell('| head -c 5 > piped'))).toMatchObject({ status: 0, stderr: '' });
    expect(await run(args, inShell('> /dev/full'))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('ENOSPC'),
    });
  });

  test('refuses what it cannot hold', async ({ refuses, folder }) => {
    folder.write('dump.bin', raw);
    folder.write('two.toml', serializeConfig(configOf({ a: [0, 1], b: [2, 3] })));
    await refuses('export dump.bin -c two.toml -o -', /one partition. Name it with -p: a, b/);
    await refuses('extract dump.bin -c two.toml -o -', /means standard output/);
  });
});

describe.skipIf(!hasShared)('with a chip that Linux wrote', () => {
  /** The first 96 blocks hold all but UBI. */
  function writeSmallChip(folder, name = 'dump.bin') {
    const { raw, config, rawPage, info } = linuxChip('hamming-2k');
    folder.write('chip.toml', serializeConfig({ ...config, partitions: config.partitions.slice(0, -1) }));
    const small = raw.subarray(0, 96 * 64 * rawPage);
    folder.write(name, small);
    return { raw: small, rawPage, entries: info.fileSystems.find(({ type }) => type === 'jffs2').entries };
  }

  test('a batch goes on after a failure, and resumes', async ({ json, folder }) => {
    mkdirSync(folder.path('other'));
    const { raw, rawPage } = writeSmallChip(folder, 'a.bin');
    folder.write('other/a.bin', raw.fill(0x5a, 3 * rawPage, 3 * rawPage + 2000));
    const command = 'batch a.bin =gone.bin other/a.bin -c chip.toml -p u-boot -p u-boot-env -o out';
    const rows = async () =>
      (await json(command, 1)).dumps.map(({ folder, status, resumed }) => [folder, status, resumed]);

    expect(await rows()).toEqual([
      ['a', 0, false],
      ['=gone', 2, false],
      ['a_2', 1, false],
    ]);
    const written = statSync(folder.path('out/a/report.json')).mtimeMs;
    folder.write('=gone.bin', folder.read('a.bin'));
    expect(await rows()).toEqual([
      ['a', 0, true],
      ['=gone', 0, false],
      ['a_2', 1, true],
    ]);
    expect(statSync(folder.path('out/a/report.json')).mtimeMs).toBe(written);
    expect(folder.json('out', 'batch.json').dumps.map(({ verdict }) => verdict)).toEqual([
      'sound',
      'sound',
      'lost-data',
    ]);
    expect(folder.text('out', 'batch.csv').split('\n')[2]).toContain(`,"'=gone",${folder.hash('a.bin')},`);
    expect(folder.text('out', 'batch.txt')).toMatch(/other\/a.bin +lost-data +1/);

    folder.write('a.bin', raw);
    expect((await json(command, 1)).dumps[0]).toMatchObject({
      verdict: 'error',
      message: expect.stringContaining('--force'),
    });
  });

  test('a case records its steps, moves, and verifies', async ({ json, folder }) => {
    mkdirSync(folder.path('lab'));
    writeSmallChip(folder, 'lab/dump.bin');
    await json(
      'case lab/c.nandcase --dump lab/dump.bin -c chip.toml --number 7 --examiner Ada --note First --bookmark 0x800=OOB',
    );
    rmSync(folder.path('chip.toml'));
    await json('extract lab/c.nandcase -p u-boot-env -o lab/out');
    renameSync(folder.path('lab'), folder.path('court'));

    expect(await json('case court/c.nandcase --note Second')).toMatchObject({
      number: '7',
      notes: 'First\nSecond',
      bookmarks: [{ dumpOffset: 2048, label: 'OOB' }],
      steps: [
        {
          operation: 'extract',
          examiner: 'Ada',
          verdict: 'sound',
          output: { sha256: folder.hash('court/out/report.json') },
        },
      ],
    });
    expect(await json('verify court/c.nandcase')).toMatchObject({
      dump: 'matches',
      repeated: 1,
      verdict: 'sound',
    });
    folder.write('court/out/report.json', `${folder.text('court/out/report.json')} `);
    expect((await json('verify court/c.nandcase', 1)).warnings).toMatchObject([{ kind: 'other-hash' }]);
  });

  test.skipIf(!hasCommand('mactime'))('mactime reads the body file', async ({ run, folder }) => {
    const { entries } = writeSmallChip(folder);
    const { status, stdout } = await run('timeline dump.bin -c chip.toml -p config -o -');
    const odd = {
      path: '/a|b%41\n',
      type: 'file',
      state: 'deleted',
      size: 1,
      mode: 0o4755,
      uid: 2,
      gid: 3,
      mtime: 1e9,
    } as const;
    const input = stdout + bodyLine('x', odd);
    const lines = execFileSync('mactime', ['-d', '-y', '-z', 'UTC'], { input, encoding: 'utf8' }).split('\n');

    const modified = lines
      .map((line) => /^(.*?),\d+,m...,.*?,"(.*?)( -> .*)?"$/.exec(line))
      .filter((match) => match !== null);
    const times = new Map(
      modified.map(([, time, name]) => [name.replaceAll('""', '"'), Date.parse(time) / 1000]),
    );
    const wanted = Object.entries<{ mtime: number }>(entries).filter(([path]) =>
      /^\/[^\p{Cc}]+$/u.test(path),
    );
    expect([status, wanted.length > 50]).toEqual([0, true]);
    expect(wanted.filter(([path, { mtime }]) => times.get(`/config${path}`) !== mtime)).toEqual([]);
    expect(lines).toContain('2001-09-09T01:46:40Z,1,m...,r/rrwsr-xr-x,2,3,0,"/x/a|b%41\\x0A (deleted)"');
  });
});
