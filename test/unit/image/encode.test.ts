import { describe, expect } from 'vitest';
import { testCases } from '../../support/cases';
import { linuxChip } from '../../support/linux-chips';
import { hasShared } from '../../support/shared';
import { BLOCK, configOf, makeChip, markBad, RAW_BLOCK, sha256, test } from '../engine/support';

describe('encode', () => {
  const config = configOf({ a: [0, 1], b: [2, 5] });
  const chipWithBadBlock = () => {
    const { raw } = makeChip(6);
    markBad(raw.fill(0xff, 3 * RAW_BLOCK, 4 * RAW_BLOCK), 3);
    return raw;
  };

  test.for([
    ['keep', false],
    ['skip', false],
    ['skip', true],
  ])(
    'undoes an export by its report: %s, with spare %s',
    async ([badBlocks, withSpare], { engine, open, folder }) => {
      const raw = chipWithBadBlock();
      await engine.export(await open(raw), { config, directory: folder.path('out'), badBlocks, withSpare });
      await engine.encode({ data: folder.path('out', 'b.bin'), config, output: folder.path('b.raw') });

      const image = folder.read('b.raw');
      const good = (bytes: Buffer) =>
        sha256(Buffer.concat([bytes.subarray(0, RAW_BLOCK), bytes.subarray(2 * RAW_BLOCK)]));
      expect(good(image)).toBe(good(raw.subarray(2 * RAW_BLOCK)));
      expect((await engine.scan(await open(image, 'b2.raw'), configOf())).partitions[0].badBlocks).toEqual([
        1,
      ]);
    },
  );

  test('refuses options that contradict the report', async ({ engine, open, folder }) => {
    await engine.export(await open(chipWithBadBlock()), {
      config,
      directory: folder.path('out'),
      badBlocks: 'skip',
    });
    const request = { data: folder.path('out', 'b.bin'), config, output: folder.path('b.raw') };
    await expect(engine.encode({ ...request, badBlocks: 'keep' })).rejects.toThrow(/under "skip"/);
    await expect(engine.encode({ ...request, withSpare: true })).rejects.toThrow(/holds no spare bytes/);
    expect(await engine.encode({ ...request, report: false })).toMatchObject({ badBlocks: [], pages: 12 });
  });

  test("lays data round the config's bad blocks, and marks them", async ({ engine, open, folder }) => {
    const { user } = makeChip(3);
    const marked = { ...configOf(), blockOverrides: { bad: [1], good: [] } };
    await engine.encode({ data: folder.write('data', user), config: marked, output: folder.path('raw') });
    const dump = await open(folder.read('raw'));
    const result = await engine.export(dump, {
      config: configOf(),
      directory: folder.path('out'),
      badBlocks: 'skip',
    });
    expect(result.partitions).toMatchObject([
      { badBlocks: [1], output: { size: 3 * BLOCK, sha256: sha256(user) } },
    ]);
  });

  test.skipIf(!hasShared)(
    'gives back the pages that Linux wrote for YAFFS2',
    async ({ engine, open, folder }) => {
      const { raw, config, rawPage } = linuxChip('yaffs2-2k');
      const request = { config, directory: folder.path('out'), partitions: ['userdata'], withSpare: true };
      await engine.export(await open(raw), request);
      const result = await engine.encode({
        data: folder.path('out', 'userdata.bin'),
        config,
        output: folder.path('raw'),
      });

      const [image, blockBytes] = [folder.read('raw'), 64 * rawPage];
      const block = (bytes: Buffer, n: number) => bytes.subarray(n * blockBytes, (n + 1) * blockBytes);
      const all = Array.from({ length: 240 }, (_, i) => 16 + i);
      expect(result.badBlocks).toEqual([21, 64, 190]);
      expect(
        all.filter((n) => !result.badBlocks.includes(n) && !block(raw, n).equals(block(image, n - 16))),
      ).toEqual([]);
    },
  );
});

testCases('verdicts', ['encode-drops-marker']);
