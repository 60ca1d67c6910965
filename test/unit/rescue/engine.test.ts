import { gzipSync } from 'node:zlib';
import { describe, expect } from 'vitest';
import { assess } from '../../../core/findings';
import { bareConfig } from '../../../core/layout/bare';
import { Random } from '../../../core/random';
import { kernelImage } from '../../../core/sample/contents';
import { chipHolding, flipAmong, jffs2Chip, presetConfig } from '../../support/checked-chip';
import { linuxChip } from '../../support/linux-chips';
import { hasShared, sharedNames } from '../../support/shared';
import { sha256, test } from '../engine/support';

const statusOf = ({ findings }) => assess(findings).status;
const verdictsOf = ({ fileSystems }) =>
  Object.fromEntries(
    fileSystems[0].entries.filter(({ type }) => type === 'file').map(({ path, verdict }) => [path, verdict]),
  );

describe('beyond the ECC', () => {
  test.for([
    ['linux_bch', 'bch4', 5],
    ['linux_bch', 'bch4', 6],
    ['linux_bch', 'bch8', 9],
    ['linux_bch', 'bch8', 10],
    ['linux_hamming', undefined, 2],
    ['imx_gpmi', 'bch8', 9],
    ['qcom_nandc', 'bch4', 5],
    ['sunxi_nand', undefined, 17],
  ] as const)(
    '%s %s with %i flips gives the true bytes',
    async ([preset, ecc, flips], { engine, open, folder }) => {
      const { raw, rawPage, config, user, files } = jffs2Chip(presetConfig(preset, ecc));
      flipAmong(raw, new Random(flips), 5 * rawPage + 20, 200, flips);
      const dump = await open(raw);

      const exported = await engine.export(dump, { config, directory: folder.path('out') });
      expect([statusOf(exported), exported.totals.codewords]).toMatchObject([
        0,
        { rescued: 1, corrected: 0, uncorrectable: 0 },
      ]);
      expect(exported.partitions[0].output.sha256).toBe(sha256(user));
      expect(folder.hash('out', exported.partitions[0].output.file)).toBe(sha256(user));
      expect(folder.json('out', 'report.json')).toMatchObject({
        rescues: [{ page: 5, codeword: 0 }],
        uncorrectable: [],
      });

      const listing = await engine.ask('files', { dump, config });
      expect(verdictsOf(listing)).toMatchObject({ '/dir/file0': 'rescued', '/dir/file2': 'intact' });
      expect(listing.fileSystems[0].entries[2].sha256).toBe(sha256(files['/dir/file0']));
      expect(verdictsOf(await engine.ask('files', { dump, config, rescue: false }))['/dir/file0']).toBe(
        'damaged',
      );
    },
  );

  test('takes a codeword that holds the ends of several nodes', async ({ engine, open }) => {
    const { raw, config } = jffs2Chip(presetConfig('linux_bch', 'bch4'), Array(60).fill(30));
    for (const sector of [0, 1, 3]) flipAmong(raw, new Random(sector), 2112 + 512 * sector, 512, 5);
    const result = await engine.scan(await open(raw), config);
    expect([result.totals.codewords, result.checksums]).toMatchObject([
      { rescued: 3, uncorrectable: 0 },
      { failed: 0 },
    ]);
  });

  test.for([
    ['a kernel', () => kernelImage(new Random(1))],
    ['a gzip stream', () => gzipSync(new Random(1).bytes(200_000))],
  ] as const)('mends %s across its blocks', async ([, image], { engine, open, folder }) => {
    const { raw, rawPage, config, user } = chipHolding(presetConfig('linux_bch', 'bch8'), image());
    for (const page of [3, 40, 41, 90]) flipAmong(raw, new Random(page), page * rawPage, 512, 9);
    const { partitions, totals } = await engine.export(await open(raw), {
      config,
      directory: folder.path('out'),
    });
    expect([totals.codewords.rescued, partitions[0].output.sha256]).toEqual([4, sha256(user)]);
  });

  test('mends single flips in an image with no spare', async ({ engine, open }) => {
    const { user, files } = jffs2Chip(presetConfig('linux_bch', 'bch4'));
    for (const at of [30, 10_000, 70_000]) user[at] ^= 4;
    const listing = await engine.ask('files', {
      dump: await open(user),
      config: bareConfig(user.length, 65_536),
    });
    expect([statusOf(listing), verdictsOf(listing)]).toMatchObject([
      0,
      { '/dir/file0': 'rescued', '/dir/file3': 'intact' },
    ]);
    expect(listing.fileSystems[0].entries.flatMap((entry) => entry.sha256 ?? [])).toEqual(
      Object.values(files).map(sha256),
    );
  });
});

describe('the checksums of the content', () => {
  test('catch three flips that Hamming makes four', async ({ engine, open, folder }) => {
    const { raw, rawPage, config } = jffs2Chip(presetConfig('linux_hamming'));
    flipAmong(raw, new Random(1), 5 * rawPage + 256, 256, 3);
    const dump = await open(raw);
    const result = await engine.export(dump, { config, directory: folder.path('out') });
    expect(result.findings).toMatchObject([
      {
        kind: 'checksum-fails',
        place: { block: 0 },
        facts: { ecc: 'strained', codewords: [{ page: 5, codeword: 1 }] },
      },
    ]);
    expect([statusOf(result), result.partitions[0].output]).toEqual([1, null]);
    expect(verdictsOf(await engine.ask('files', { dump, config }))['/dir/file0']).toBe('damaged');
    expect(await engine.scan(dump, config, { content: false })).toMatchObject({
      findings: [],
      checksums: undefined,
    });
  });

  test('fail where the ECC is content, with a place', async ({ engine, open }) => {
    const image = kernelImage(new Random(1));
    image[500_000] ^= 0x55;
    const { raw, config } = chipHolding(
      presetConfig('linux_bch', 'bch8'),
      Buffer.concat([Buffer.alloc(65_536, 0xff), image]),
    );
    const { findings, checksums } = await engine.scan(await open(raw), config);
    expect(findings).toMatchObject([
      { kind: 'checksum-fails', place: { block: 1, page: 32 }, facts: { ecc: 'sound' } },
    ]);
    expect(checksums).toEqual({ held: 1, failed: 1, traces: 0 });
  });

  test('are no excuse under ecc_strict = false', async ({ engine, open }) => {
    const { raw, rawPage, config, layout } = jffs2Chip(presetConfig('linux_bch', 'bch8'));
    flipAmong(raw, new Random(1), 5 * rawPage, 512, 40);
    const lenient = { ...config, layouts: [{ ...layout, strict: false }] };
    expect(statusOf(await engine.scan(await open(raw), lenient))).toBe(1);
  });

  test('leave status 0 only to the right bytes, whatever the flips', async ({ engine, open, folder }) => {
    const statuses = [0, 0];
    for (let seed = 0; seed < Number(process.env.NANDSCOPE_SEEDS ?? 24); seed++) {
      const random = new Random(seed);
      const [preset, ecc, t, step] = random.pick([
        ['linux_hamming', undefined, 1, 256],
        ['linux_bch', 'bch2', 2, 512],
      ] as const);
      const { raw, rawPage, config, user } = jffs2Chip(presetConfig(preset, ecc), [50_000], seed);
      for (let hits = 1 + random.below(2); hits > 0; hits--)
        flipAmong(
          raw,
          random,
          random.below(24) * rawPage + step * random.below(4),
          step,
          t + random.below(4),
        );
      const options = { config, directory: folder.path(`out${seed}`) };
      const result = await engine.export(await open(raw, `dump${seed}.bin`), options);
      if (statusOf(result) === 0)
        expect(result.partitions[0].output.sha256, `seed ${seed}`).toBe(sha256(user));
      statuses[statusOf(result)]++;
    }
    expect(Math.min(...statuses)).toBeGreaterThan(3);
  });
});

describe.skipIf(!hasShared)('a chip that Linux lived on', () => {
  test.for(sharedNames('chips'))(
    '%s raises no false alarm, and only YAFFS2 gets its spare',
    async (name, { engine, open, folder }) => {
      const { raw, config, info } = linuxChip(name);
      const result = await engine.export(await open(raw), { config, directory: folder.path('out') });
      expect([statusOf(result), result.checksums.failed]).toEqual([0, 0]);
      expect(result.checksums.held).toBeGreaterThan(2);
      const withSpare = result.partitions
        .filter(({ output }) => output.withSpare)
        .map((partition) => partition.name);
      expect(withSpare).toEqual(name.startsWith('yaffs2') ? ['userdata'] : []);
      for (const partition of result.partitions.filter(({ output }) => !output.withSpare))
        expect(partition.output.sha256, partition.name).toBe(
          info.partitionsWithBadBlocksSkipped[partition.name].sha256,
        );
    },
  );

  test('gives its YAFFS2 files from the exported partition too', async ({ engine, open, folder }) => {
    const { raw, config } = linuxChip('yaffs2-2k');
    const dump = await open(raw);
    const options = { config, partitions: ['userdata'] };
    await engine.export(dump, { ...options, directory: folder.path('out') });
    const hashesOf = async (request) =>
      (await engine.ask('files', request)).fileSystems[0].entries.map((entry) => [entry.path, entry.sha256]);
    expect(await hashesOf(await engine.open({ paths: [folder.path('out', 'userdata.bin')] }))).toEqual(
      await hashesOf({ dump, ...options }),
    );

    const plain = await engine.export(dump, {
      ...options,
      directory: folder.path('plain'),
      withSpare: false,
    });
    expect(plain.partitions[0].output.size % 2048).toBe(0);
    expect(folder.json('plain', 'report.json').arguments).toContain('--no-spare');
  });
});
