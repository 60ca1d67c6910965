import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, renameSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect } from 'vitest';
import { OutputExistsError } from '../../../electron/engine/output';
import { OutputFolder } from '../../../electron/engine/output/folder';
import { exclusively } from '../../../electron/engine/output/temporaries';
import { configOf, type Folder, makeChip, RAW, test } from './support';

const { raw } = makeChip(4);
const config = configOf({ a: [0, 1], b: [2, 3] });
const dataIn = (folder: Folder) => folder.list('out').filter((name) => !name.startsWith('report.'));

describe('an export with force', () => {
  test('removes what the earlier report lists, and nothing else', async ({ engine, open, folder }) => {
    const [dump, directory] = [await open(raw), folder.path('out')];
    await engine.export(dump, {
      config: configOf({ a: [0, 0], old: [1, 1], edited: [2, 2], moved: [3, 3] }),
      directory,
    });
    folder.write('out/mine.bin', 'mine');
    folder.write('out/edited.bin', folder.read('out', 'edited.bin').reverse());
    renameSync(folder.path('out', 'moved.bin'), folder.path('moved.bin'));
    folder.write(
      'out/report.json',
      folder.text('out', 'report.json').replace('"moved.bin"', '"../moved.bin"'),
    );

    await engine.export(dump, { config, directory, force: true });
    expect(dataIn(folder)).toEqual(['a.bin', 'b.bin', 'edited.bin', 'mine.bin']);
    expect(folder.list()).toContain('moved.bin');
  });

  test('keeps a listed file that is now its input', async ({ engine, open, folder }) => {
    const directory = folder.path('out');
    await engine.export(await open(raw), { config: configOf({ inner: [0, -1] }), directory });
    const inner = await engine.openDump({ paths: [folder.path('out', 'inner.bin')] });
    await engine.export(inner, { config: configOf(), directory, force: true, keepGoing: true });
    expect(dataIn(folder)).toEqual(['all.bin', 'inner.bin']);
  });
});

describe('two exports into one folder', () => {
  test.for([true, false])('leave one of them whole (force: %s)', async (force, { engine, open, folder }) => {
    const dumps = [await open(raw), await open(makeChip(5).raw, 'other.bin')];
    const configs = [config, configOf({ a: [0, 1], c: [2, 3] })];
    const runs = await Promise.allSettled(
      dumps.map((dump, i) =>
        engine.export(dump, { config: configs[i], directory: folder.path('out'), force }),
      ),
    );
    const refusals = runs.flatMap((run) => (run.status === 'rejected' ? run.reason : []));
    expect(refusals).toEqual(force ? [] : [expect.any(OutputExistsError)]);
    const listed = folder
      .json('out', 'report.json')
      .partitions.map(({ output }) => [output.file, output.sha256]);
    expect(dataIn(folder).map((name) => [name, folder.hash('out', name)])).toEqual(listed);
  });

  test("take turns, and a killed process's lock holds nobody up", async ({ folder }) => {
    folder.write(`.nandscope-${spawnSync(process.execPath, ['-v']).pid}-0123456789ab.lock`, '');
    const events: string[] = [];
    const work = async () => {
      events.push('in');
      await sleep(5);
      events.push('out');
    };
    await Promise.all([1, 2, 3].map(() => exclusively(folder.root, work)));
    expect(events.join(' ')).toBe('in out in out in out');
  });
});

describe.skipIf(process.platform === 'win32')('outputs are never more readable than their source', () => {
  const readers = (path: string) => statSync(path).mode & 0o044;

  test.for([0o600, 0o400, 0o640, 0o444])('with mode %i', async (mode, { engine, folder }) => {
    const path = folder.write('dump.bin', raw);
    const expected = readers(path) & mode;
    chmodSync(path, mode);
    const dump = await engine.openDump({ paths: [path] });
    await engine.export(dump, { config, directory: folder.path('out') });
    await engine.repair(dump, { config, output: folder.write('earlier.raw', ''), force: true });
    for (const name of ['earlier.raw', 'out', ...folder.list('out').map((file) => `out/${file}`)]) {
      expect(readers(folder.path(name)), name).toBe(expected);
    }
  });

  test('nor while they are written', async ({ folder }) => {
    chmodSync(folder.write('dump.bin', raw), 0o600);
    mkdirSync(folder.path('out'));
    const out = await OutputFolder.open(folder.path('out'), ['a'], { inputs: [folder.path('dump.bin')] });
    await out.create('a');
    expect(readdirSync(out.directory).map((name) => readers(folder.path('out', name)))).toEqual([0]);
    await out.close();
  });
});

test('report.json is bounded, and says where the full list is', async ({ engine, open, folder }) => {
  const page = Buffer.from(raw.subarray(0, RAW)).fill(0x5a, 0, 2048);
  const [dump, directory] = [await open(Buffer.concat(Array(2600).fill(page))), folder.path('out')];
  await engine.export(dump, { config: configOf(), directory });

  const { uncorrectable, uncorrectableList } = folder.json('out', 'report.json');
  const file = 'report.uncorrectable.jsonl';
  const whole = { file, size: folder.read('out', file).length, sha256: folder.hash('out', file) };
  expect(uncorrectableList).toEqual({ truncated: true, listed: 10_000, total: 10_400, whole });
  const all = folder.text('out', file).trimEnd().split('\n');
  expect(all).toHaveLength(10_400);
  expect(all.slice(0, 10_000).join()).toBe(JSON.stringify(uncorrectable).slice(1, -1));

  await engine.export(await open(raw, 'good.bin'), { config, directory, force: true });
  expect(folder.list('out')).not.toContain(file);
});
