/** From a chip whose blocks lie shuffled to its files, with no config. */
import { gzipSync } from 'node:zlib';
import { describe, expect } from 'vitest';
import { wholeChipConfig } from '../../../core/layout/layout';
import { Random } from '../../../core/random';
import { test } from '../cli/support';
import { sha256 } from '../engine/support';
import {
  type Block,
  blocksOfImage,
  chipOf,
  fatImages,
  type Files,
  hasFatTools,
  presetLayout,
  shuffled,
  someFiles,
  stampSmartMedia,
} from './support';

const LAYOUT = presetLayout('linux_hamming', 2048, 8);
const [BLOCK, RAW_PAGE] = [8 * 2048, 2112];
const FREE = Array(12).fill(undefined);
const SEEDS = Array.from({ length: Number(process.env.NANDSCOPE_SEEDS ?? 1) }, (_, i) => i + 1);

const plain = (spare: Buffer, { number }: Block) => spare.writeUInt16LE(number, 4);
const versioned = (spare: Buffer, block: Block) =>
  spare.writeUInt8(block.version ?? 1, plain(spare, block) + 2);
const hashes = (files: Files) =>
  Object.fromEntries(Object.entries(files).map(([path, bytes]) => [path, sha256(bytes)]));

function volume(seed = 1, ...later: Files[]) {
  const files = someFiles(seed, 9, 150_000);
  return { files, states: fatImages(1536, files, ...later).map((image) => blocksOfImage(image, BLOCK)) };
}

/** The blocks of `newer`, and those of `older` that they replaced. */
function withOldCopies(older: Block[], newer: Block[]): Block[] {
  const old = older.filter(({ data }, i) => Buffer.compare(data, newer[i].data) !== 0);
  return [
    ...old,
    ...newer.map((block) =>
      old.some(({ number }) => number === block.number) ? { ...block, version: 2 } : block,
    ),
  ];
}

const numberOf = (blocks: Block[], content: Uint8Array) =>
  blocks.findIndex(({ data }) => Buffer.from(data).includes(Buffer.from(content.subarray(20_000, 20_032))));

async function extract({ run, folder }, raw: Uint8Array, flags = '') {
  folder.write('dump.bin', raw);
  const { status, stdout, stderr } = await run(`extract dump.bin -o out ${flags}`.trim());
  const entries = folder
    .json('out', 'files.json')
    .fileSystems.filter(({ type }) => type === 'fat')
    .flatMap(({ entries }) => entries);
  const files = entries.filter(({ type, state }) => type === 'file' && state === 'live');
  const written = Object.fromEntries(
    files.filter(({ file }) => file).map(({ path, file }) => [path, folder.hash('out', file)]),
  );
  const unsound = Object.fromEntries(
    files
      .filter(({ verdict }) => /doubtful|damaged/.test(verdict))
      .map(({ path, verdict }) => [path, verdict]),
  );
  return {
    status,
    said: stdout + stderr,
    entries,
    written,
    unsound,
    order: folder.json('out', 'report.json').partitions[0].blockMap,
  };
}

describe.skipIf(!hasFatTools).each(SEEDS)('a FAT volume, seed %i', (seed) => {
  const shuffle = (blocks: Block[]) => shuffled([...blocks, ...FREE], seed);

  test.for([
    ['little-endian', plain],
    [
      'big-endian, inverted and shifted',
      (spare, { number }) => spare.writeUInt16BE(~(number << 3) & 0xfff8, 10),
    ],
    [
      'from 1, on the first page alone',
      (spare, { number }, page) => page === 0 && spare.writeUInt32LE(number + 1, 8),
    ],
    [
      'beside a date',
      (spare, block) => spare.writeUInt16LE(9000 + ((block.number * 37) % 96), plain(spare, block) + 6),
    ],
  ] as const)('is put in order by a number that is %s', async ([, stamp], { run, folder }) => {
    const { files, states } = volume(seed);
    const found = await extract({ run, folder }, chipOf(LAYOUT, shuffle(states[0]), stamp));
    expect(found, found.said).toMatchObject({
      status: 0,
      written: hashes(files),
      order: { scheme: 'block-numbers' },
    });
  });

  test('gives its files under the first detected layout too, which keeps the image as it lies', async ({
    run,
    folder,
  }) => {
    const { files, states } = volume(seed);
    const blocks = shuffle(states[0]);
    folder.write('dump.bin', chipOf(LAYOUT, blocks, plain));
    expect((await run('detect dump.bin -o found.toml')).stdout).toMatch(/^2\. .*logical order/m);
    const found = await extract({ run, folder }, folder.read('dump.bin'), '-c found.toml');
    expect(found, found.said).toMatchObject({ status: 0, written: hashes(files), order: { scheme: 'keep' } });
    expect(found.said).toMatch(/image keeps the physical/);
    expect((await run('verify out')).status).toBe(0);
  });

  test('is read through flips in the field, a bad block and stale copies with a version', async ({
    run,
    folder,
  }) => {
    const changed = {
      '/File number 0.dat': new Random(9).bytes(70_000),
      '/music/New.dat': new Random(8).bytes(999),
    };
    const { files, states } = volume(seed, changed);
    const random = new Random(seed);
    const bad = { number: 5, data: random.bytes(BLOCK) };
    const raw = chipOf(LAYOUT, shuffle([...withOldCopies(states[0], states[1]), bad]), (spare, block) => {
      versioned(spare, block);
      if (block === bad) spare[0] = 0;
      if (random.below(10) === 0) spare[4 + random.below(2)] ^= 1 << random.below(8);
    });
    const found = await extract({ run, folder }, raw, '--deleted');
    expect(found, found.said).toMatchObject({ status: 0, written: hashes({ ...files, ...changed }) });
    expect(found.unsound).toEqual({});
    const past = found.entries.filter(({ state }) => state !== 'live');
    expect(past).toMatchObject([{ path: '/File number 0.dat', state: 'earlier' }]);
    expect(folder.hash('out', past[0].file)).toBe(sha256(files['/File number 0.dat']));
  });

  test('has a doubtful file on an undecided copy, and a damaged one on a missing number', async ({
    run,
    folder,
  }) => {
    const large = { '/twice': new Random(2).bytes(60_000), '/gone': new Random(3).bytes(60_000) };
    const {
      files,
      states: [, blocks],
    } = volume(seed, large);
    const [twice, gone] = Object.values(large).map((content) => numberOf(blocks, content));
    const rival = { number: twice, data: new Random(4).bytes(BLOCK) };
    const found = await extract(
      { run, folder },
      chipOf(LAYOUT, shuffle([rival, ...blocks.toSpliced(gone, 1)]), plain),
    );
    expect([found.status, found.unsound]).toEqual([1, { '/twice': 'doubtful', '/gone': 'damaged' }]);
    expect(found.written).toMatchObject(hashes(files));
  });

  test("has its copies decided by a file's checksum and by its own structure", async ({ run, folder }) => {
    const packed = { '/log.gz': gzipSync(new Random(2).bytes(60_000)) };
    const {
      files,
      states: [, blocks],
    } = volume(seed, packed);
    const rivals = [0, numberOf(blocks, packed['/log.gz'])].map((number) => ({
      number,
      data: new Random(4).bytes(BLOCK),
    }));
    const found = await extract({ run, folder }, chipOf(LAYOUT, [...rivals, ...shuffle(blocks)], plain));
    expect(found, found.said).toMatchObject({ status: 0, written: hashes({ ...files, ...packed }) });
  });

  test('gets no version from an erase count', async ({ run, folder }) => {
    const { states } = volume(seed, { '/File number 0.dat': new Random(9).bytes(70_000) });
    const random = new Random(seed);
    const worn = withOldCopies(states[0], states[1]).map((block) => ({
      ...block,
      version: 20 + random.below(40),
    }));
    const found = await extract({ run, folder }, chipOf(LAYOUT, shuffle(worn), versioned));
    expect([found.status, found.unsound['/File number 0.dat']]).toEqual([1, 'doubtful']);
  });

  test.for([
    ['in any order', (count) => shuffled([...Array(count).keys()], seed)],
    [
      'that starts with the boot sector',
      (count) => [0, ...shuffled([...Array(count).keys()].slice(1), seed)],
    ],
    ['that rises', (count) => [...Array(count).keys()].map((i) => 700 + i)],
  ] as const)(
    'that lies in order is left so by a write counter %s',
    async ([, countersOf], { run, folder }) => {
      const {
        files,
        states: [blocks],
      } = volume(seed);
      const counters = countersOf(blocks.length);
      const raw = chipOf(LAYOUT, [...blocks, ...FREE], (spare, { number }) =>
        spare.writeUInt16LE(counters[number], 4),
      );
      const found = await extract({ run, folder }, raw);
      expect(found, found.said).toMatchObject({
        status: 0,
        written: hashes(files),
        order: { scheme: 'keep' },
      });
    },
  );

  test('is put in order where numbers start again in each zone', async ({ run, folder }) => {
    const {
      files,
      states: [blocks],
    } = volume(seed);
    const zones = [0, 60].flatMap((first) =>
      shuffled(
        Array.from({ length: 64 }, (_, i) => (i < 60 ? blocks.at(first + i) : undefined)),
        seed + first,
      ),
    );
    const raw = chipOf(LAYOUT, zones, (spare, { number }) => spare.writeUInt16LE(number % 60, 4));
    const found = await extract({ run, folder }, raw);
    expect(found, found.said).toMatchObject({ status: 0, written: hashes(files) });
  });

  test('is found on a SmartMedia card, behind its MBR and with its CIS block', async ({ run, folder }) => {
    const files = someFiles(seed, 12, 90_000);
    const disk = Buffer.concat([Buffer.alloc(27 * 512), fatImages(2000, files)[0], Buffer.alloc(5 * 512)]);
    disk.set([0x80, 0, 0, 0, 1, 0, 0, 0, 27, 0, 0, 0, 0xa0, 0x0f], 446);
    disk.set([0x55, 0xaa], 510);
    const cis = { number: -1, data: Buffer.alloc(8192, 0x01) };
    const blocks = [cis, ...shuffled([...blocksOfImage(disk, 8192), ...Array(259).fill(undefined)], seed)];
    const raw = chipOf(presetLayout('smartmedia', 512, 16), blocks, (spare, block) =>
      block === cis ? spare.fill(0, 6, 8).fill(0, 11, 13) : stampSmartMedia(spare, block),
    );
    const found = await extract({ run, folder }, raw);
    expect(found, found.said).toMatchObject({ status: 0, written: hashes(files) });
  });
});

describe('with the field in the config', () => {
  const field = { name: 'block', ranges: [{ start: 2052 * 8, end: 2054 * 8 }], exported: false, padding: 0 };
  const config = wholeChipConfig({ ...LAYOUT, spareFields: [field], blockNumber: { field: 'block' } });
  const image = Buffer.from(new Random(1).bytes(6 * BLOCK));
  const blocks = blocksOfImage(image, BLOCK);
  const inOrder = (...numbers: number[]) =>
    chipOf(
      LAYOUT,
      numbers.map((number) => blocks[number]),
      plain,
    );

  test('a hole is exported as FF, and hashed so', async ({ engine, open, folder }) => {
    const { partitions, findings } = await engine.export(await open(inOrder(5, 1, 9, 4, 2)), {
      config,
      directory: folder.path('out'),
    });
    const expected = sha256(
      Buffer.from(image)
        .fill(0xff, 0, BLOCK)
        .fill(0xff, 3 * BLOCK, 4 * BLOCK),
    );
    expect([partitions[0].output?.sha256, folder.hash('out', 'whole_chip.bin')]).toEqual([
      expected,
      expected,
    ]);
    expect(findings).toMatchObject([{ kind: 'numbered-blocks', facts: { placed: 4, missing: 2 } }]);
  });

  test('a block whose pages disagree is lost, and written only on request', async ({
    engine,
    open,
    folder,
  }) => {
    const raw = inOrder(3, 1, 0, 5, 4, 2);
    for (let page = 0; page < 4; page++) raw.writeUInt16LE(4, page * RAW_PAGE + 2052);
    const [dump, directory] = [await open(raw), folder.path('out')];
    const withheld = await engine.export(dump, { config, directory });
    expect(withheld.partitions[0].output).toBeNull();
    expect(withheld.findings).toContainEqual(
      expect.objectContaining({ kind: 'lost-block-numbers', severity: 'fault' }),
    );
    await engine.export(dump, { config, directory, keepGoing: true, force: true });
    expect(folder.hash('out', 'whole_chip.bin')).toBe(
      sha256(Buffer.from(image).fill(0xff, 3 * BLOCK, 4 * BLOCK)),
    );
  });

  test('a search runs on into the logical next block, and not the physical one', async ({ engine, open }) => {
    const dump = await open(inOrder(3, 1, 0, 5, 4, 2));
    const seam = (a: number, b: number) =>
      Buffer.concat([blocks[a].data.subarray(-4), blocks[b].data.subarray(0, 3000)]);
    const search = (pattern, direction) =>
      engine.search(dump, config, {
        pattern,
        direction,
        from: { page: direction === 'forward' ? 0 : 47, offset: direction === 'forward' ? -1 : 2048 },
      });
    for (const direction of ['forward', 'backward']) {
      expect(await search(seam(1, 2), direction)).toEqual({ page: 15, offset: 2044 });
      expect(await search(seam(1, 0), direction)).toBeNull();
    }
  });

  test('patch writes through the map, and encode numbers its blocks', async ({
    engine,
    open,
    folder,
    run,
  }) => {
    const dump = await open(inOrder(3, 1, 0, 5, 4, 2));
    await engine.export(dump, { config, directory: folder.path('out') });
    expect((await run('encode out/whole_chip.bin -c out/report.toml -o fresh.bin')).status).toBe(0);
    expect(folder.hash('fresh.bin')).toBe(sha256(inOrder(0, 1, 2, 3, 4, 5)));

    const other = Buffer.from(new Random(2).bytes(6 * BLOCK));
    folder.write('other.bin', other);
    expect(
      (await run('patch dump.bin -c out/report.toml --replace whole_chip=other.bin -o patched.bin')).status,
    ).toBe(0);
    expect(folder.hash('patched.bin')).toBe(
      sha256(
        chipOf(
          LAYOUT,
          [3, 1, 0, 5, 4, 2].map((n) => blocksOfImage(other, BLOCK)[n]),
          plain,
        ),
      ),
    );
  });

  test('encode keeps to the zones of SmartMedia, round a bad block', async ({ engine, folder }) => {
    const layout = presetLayout('smartmedia', 512, 4);
    const all = blocksOfImage(Buffer.from(new Random(3).bytes(1002 * 2048)), 2048);
    const data = folder.write('data.bin', Buffer.concat(all.map((block) => block.data)));
    await engine.encode({
      data,
      config: { ...wholeChipConfig(layout), blockOverrides: { bad: [1], good: [] } },
      output: folder.path('card.bin'),
    });
    const expected = chipOf(
      layout,
      [all[0], undefined, ...all.slice(1, 1000), ...Array(23).fill(undefined), ...all.slice(1000)],
      stampSmartMedia,
    );
    expect(sha256(folder.read('card.bin').subarray(2 * 2112))).toBe(sha256(expected.subarray(2 * 2112)));
  });
});
