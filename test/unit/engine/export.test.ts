import { existsSync, linkSync, mkdirSync, symlinkSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { TestEngine } from '../../support/engine';
import { OutputExistsError } from '../../../electron/engine/output';
import {
  BLOCK,
  configOf,
  flip,
  LAYOUT,
  makeChip,
  makeLargeChip,
  markBad,
  PAGE,
  RAW,
  ruin,
  sha256,
  test,
} from './support';

const REPORTS = ['report.csv', 'report.html', 'report.json', 'report.toml'];
const config = configOf({ a: [0, 1], b: [2, -1] });

const hasStrictFailure = ({ partitions }) =>
  partitions.some(({ strict, codewords }) => strict && codewords.uncorrectable > 0);

describe('export', () => {
  test('writes each corrected partition, with its hash', async ({ engine, open, folder }) => {
    const { raw, user } = makeChip(6);
    flip(raw, 9, 2, 8);
    const result = await engine.export(await open(raw), { config, directory: folder.path('new', 'out') });

    expect(folder.list('new', 'out')).toEqual(['a.bin', 'b.bin', ...REPORTS]);
    expect(folder.hash('new', 'out', 'b.bin')).toBe(sha256(user.subarray(2 * BLOCK)));
    expect(result.partitions[1].output).toEqual({
      file: 'b.bin',
      size: 4 * BLOCK,
      sha256: sha256(user.subarray(2 * BLOCK)),
    });
    expect(hasStrictFailure(result)).toBe(false);
  });

  test('withholds a strict partition that failed, and writes the rest', async ({ engine, open, folder }) => {
    const { raw } = makeChip(4);
    ruin(raw, 1, 0);
    const result = await engine.export(await open(raw), { config, directory: folder.path('out') });
    expect(folder.list('out')).toEqual(['b.bin', ...REPORTS]);
    expect(result.partitions[0].output).toBeNull();
    expect(hasStrictFailure(result)).toBe(true);
  });

  test.for([
    ['told to keep going', { config, keepGoing: true }, true],
    ['it is not strict', { config: configOf({ a: [0, 1] }, { ...LAYOUT, strict: false }) }, false],
  ] as const)('writes lost bytes as read when %s', async ([, request, fails], { engine, open, folder }) => {
    const { raw } = makeChip(4);
    ruin(raw, 0, 0);
    const result = await engine.export(await open(raw), { ...request, directory: folder.path('out') });
    expect(folder.read('out', 'a.bin').subarray(0, 512)).toEqual(raw.subarray(0, 512));
    expect(hasStrictFailure(result)).toBe(fails);
  });

  test('keeps or skips a bad block, whose failures stop nothing', async ({ engine, open, folder }) => {
    const { raw, user } = makeChip(6);
    markBad(raw, 3);
    ruin(raw, 13, 0);
    const dump = await open(raw);
    const kept = await engine.export(dump, {
      config,
      directory: folder.path('kept'),
      badBlocks: 'keep',
      partitions: ['b'],
    });
    const skipped = await engine.export(dump, {
      config,
      directory: folder.path('skipped'),
      badBlocks: 'skip',
    });

    expect(folder.list('kept')).toEqual(['b.bin', ...REPORTS]);
    expect(kept.partitions).toMatchObject([{ badBlockFailures: 1, output: { size: 4 * BLOCK } }]);
    expect(skipped.partitions[1]).toMatchObject({ badBlocks: [3], badBlockFailures: 0 });
    expect(folder.hash('skipped', 'b.bin')).toBe(
      sha256(Buffer.concat([user.subarray(2 * BLOCK, 3 * BLOCK), user.subarray(4 * BLOCK)])),
    );
  });

  test('appends the spare on request, and can leave hashing out', async ({ engine, open, folder }) => {
    const { raw } = makeChip(2);
    const request = { config: configOf(), directory: folder.path('out'), withSpare: true, hash: false };
    const result = await engine.export(await open(raw), request);
    expect(folder.hash('out', 'all.bin')).toBe(sha256(raw));
    expect(result.partitions[0].output?.sha256).toBeNull();
  });

  test('refuses a half-painted layout before it writes anything', async ({ engine, open, folder }) => {
    const halfPainted = { ...LAYOUT, codewords: [{ ...LAYOUT.codewords[0], parity: [] }] };
    const request = { config: configOf(undefined, halfPainted), directory: folder.path('out') };
    await expect(engine.export(await open(makeChip(1).raw), request)).rejects.toThrow('parity');
    expect(folder.list()).toEqual(['dump.bin']);
  });

  test('gives the same files at any thread count', async ({ open, folder }) => {
    const { raw, user } = makeLargeChip();
    for (let page = 0; page < 12_000; page += 501) flip(raw, page, 1, 3);
    for (const page of [3, 4100, 11_000]) ruin(raw, page, 3);
    markBad(raw, 1500);
    const dump = await open(raw);
    const request = {
      config: configOf({ lost: [0, 1100], whole: [1101, 2700] }),
      configFile: folder.write('layout.toml', '# as saved'),
      badBlocks: 'skip' as const,
    };
    const hashes = [];
    for (const threads of [1, 3]) {
      const engine = new TestEngine({ threads });
      await engine.export(dump, { ...request, directory: folder.path(`${threads}`) });
      await engine.close();
      hashes.push(folder.list(`${threads}`).map((name) => [name, folder.hash(`${threads}`, name)]));
    }

    const whole = sha256(
      Buffer.concat([user.subarray(1101 * BLOCK, 1500 * BLOCK), user.subarray(1501 * BLOCK, 2701 * BLOCK)]),
    );
    expect(hashes[1]).toEqual(hashes[0]);
    expect(hashes[0]).toContainEqual(['whole.bin', whole]);
    expect(folder.json('3', 'report.json')).toMatchObject({
      dump: { files: [{ sha256: sha256(raw) }] },
      partitions: [{ output: null }, { output: { sha256: whole } }],
    });
  });
});

describe('an export into a used folder', () => {
  test('needs force', async ({ engine, open, folder }) => {
    const [dump, directory] = [await open(makeChip(4).raw), folder.path('out')];
    mkdirSync(directory);
    folder.write('out/b.bin', 'earlier');
    await expect(engine.export(dump, { config, directory })).rejects.toThrow(OutputExistsError);
    expect([folder.list('out'), folder.text('out', 'b.bin')]).toEqual([['b.bin'], 'earlier']);
    await engine.export(dump, { config, directory, force: true });
    expect(folder.read('out', 'b.bin')).toHaveLength(2 * BLOCK);
  });

  test("leaves no earlier file that could pass for this run's", async ({ engine, open, folder }) => {
    const { raw } = makeChip(4);
    ruin(raw, 0, 0);
    const [dump, directory] = [await open(raw), folder.path('out')];
    await engine.export(dump, { config, directory, keepGoing: true });
    const { findings } = await engine.export(dump, { config, directory, force: true, partitions: ['a'] });

    expect(folder.list('out')).toEqual(REPORTS);
    expect(folder.json('out', 'report.json').partitions).toMatchObject([{ name: 'a', output: null }]);
    expect(findings).toContainEqual(expect.objectContaining({ code: 'earlier-export' }));
  });

  test.for([
    ['its own name', () => {}],
    ['a symbolic link', symlinkSync],
    ['a hard link', linkSync],
  ] as const)('never replaces the dump, reached by %s', async ([, link], { engine, open, folder }) => {
    const { raw } = makeChip(4);
    const dump = await open(raw, link.length === 0 ? 'a.bin' : 'dump.bin');
    link(folder.path('dump.bin'), folder.path('a.bin'));
    await expect(engine.export(dump, { config, directory: folder.root, force: true })).rejects.toThrow(
      'never overwritten',
    );
    expect(folder.hash('a.bin')).toBe(sha256(raw));
    expect(existsSync(folder.path('b.bin'))).toBe(false);
  });

  test('replaces a link, and not the file outside that it points to', async ({ engine, open, folder }) => {
    mkdirSync(folder.path('out'));
    symlinkSync(folder.write('outside', 'mine'), folder.path('out', 'a.bin'));
    await engine.export(await open(makeChip(4).raw), { config, directory: folder.path('out'), force: true });
    expect(folder.text('outside')).toBe('mine');
  });

  test('keeps awkward names inside the folder and apart', async ({ engine, open, folder }) => {
    const { raw, user } = makeChip(6);
    const names = ['../x', 'CON', '0:SBL1', 'report', 'Boot', 'boot'];
    const awkward = configOf(Object.fromEntries(names.map((name, block) => [name, [block, block]])));
    const { partitions } = await engine.export(await open(raw), {
      config: awkward,
      directory: folder.path('out'),
    });

    expect(folder.list()).toEqual(['dump.bin', 'out']);
    expect(partitions.map(({ output }) => output!.file).join(' ')).toBe(
      `___x.bin _CON.bin 0${process.platform === 'win32' ? '_' : ':'}SBL1.bin report.bin Boot.bin boot_2.bin`,
    );
    expect(folder.hash('out', 'boot_2.bin')).toBe(sha256(user.subarray(5 * BLOCK)));
  });
});

describe('encode', () => {
  test('pads a short last page, and leaves blank pages erased', async ({ engine, open, folder }) => {
    const data = Buffer.concat([makeChip(1).user, Buffer.alloc(PAGE, 0xff), Buffer.from('tail')]);
    const request = { config: configOf(), data: folder.write('data', data), output: folder.path('raw') };
    const result = await engine.encode(request);
    await engine.export(await open(folder.read('raw')), {
      config: configOf(),
      directory: folder.path('out'),
    });

    expect(result).toMatchObject({ pages: 6, size: 6 * RAW, findings: [{ code: 'padded' }] });
    expect(folder.read('raw').subarray(4 * RAW, 5 * RAW)).toEqual(Buffer.alloc(RAW, 0xff));
    expect(folder.hash('out', 'all.bin')).toBe(sha256(Buffer.concat([data, Buffer.alloc(PAGE - 4, 0xff)])));
  });

  test('puts partitions at their blocks, or writes one alone', async ({ engine, folder }) => {
    const { raw, user } = makeChip(2);
    const request = { config: configOf({ b: [3, 4], a: [1, 1] }), data: folder.write('data', user) };
    await engine.encode({ ...request, output: folder.path('chip') });
    await engine.encode({ ...request, output: folder.path('b'), partition: 'b' });

    const erased = Buffer.alloc(4 * RAW, 0xff);
    expect(folder.hash('chip')).toBe(
      sha256(Buffer.concat([erased, raw.subarray(0, 4 * RAW), erased, raw.subarray(4 * RAW)])),
    );
    expect(folder.hash('b')).toBe(sha256(raw));
    await expect(engine.encode({ ...request, output: folder.path('a'), partition: 'a' })).rejects.toThrow(
      'holds only 8,192',
    );
    await expect(engine.encode({ ...request, output: request.data, force: true })).rejects.toThrow(
      'never overwritten',
    );
  });
});

describe('repair', () => {
  test('undoes the flips, and touches nothing else', async ({ engine, open, folder }) => {
    const expected = Buffer.concat([makeChip(4).raw, Buffer.from('cut page')]);
    ruin(expected, 5, 0);
    flip(expected, 0, 0, 2);
    expected[6 * RAW + PAGE + 5] = 0x42;
    const raw = Buffer.from(expected);
    flip(raw, 5, 1, 8);
    raw[9 * RAW - 1] ^= 0x80;

    const request = { config: configOf({ most: [1, -1], again: [1, 2] }), output: folder.path('repaired') };
    const { totals } = await engine.repair(await open(raw), request);

    expect(folder.hash('repaired')).toBe(sha256(expected));
    expect(totals).toMatchObject({ correctedBits: 9, codewords: { uncorrectable: 1 } });
  });

  test('keeps a bad-block mark that lies inside a codeword', async ({ engine, open, folder }) => {
    const layout = { ...LAYOUT, marker: { ...LAYOUT.marker!, offset: 100 } };
    const raw = Buffer.alloc(8 * RAW, 0xff);
    raw[100] = 0;
    await engine.repair(await open(raw), {
      config: configOf(undefined, layout),
      output: folder.path('repaired'),
    });
    expect(folder.hash('repaired')).toBe(sha256(raw));
  });
});
