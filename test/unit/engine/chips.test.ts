/** Whole chips, from the bare file to their partitions. */
import { describe, expect } from 'vitest';
import { generateSample } from '../../../core/sample';
import { chipDump, hasShared, sharedNames } from '../../support/shared';
import { test } from './support';

describe.skipIf(!hasShared)('chips written by Linux', () => {
  test.for(sharedNames('dumps'))('%s', async (name, { engine, open, folder }) => {
    const { info, raw } = chipDump(name);
    const dump = await open(raw);
    const { candidates } = await engine.detect(dump);
    const scan = await engine.scan(dump, candidates[0].config);
    const { tables, badBlocks } = await engine.findTables(dump, candidates[0].config);
    const request = { config: tables[0].config, directory: folder.path('out'), badBlocks: 'skip' as const };
    const { partitions } = await engine.export(dump, request);

    expect(scan.partitions).toMatchObject([
      {
        correctedBits: info.correctedBits,
        erasedBits: info.erasedBits,
        codewords: { uncorrectable: 0 },
        badBlocks: info.badBlocks,
        reservedBlocks: info.reservedForBadBlockTable,
      },
    ]);
    expect(scan.findings).toEqual([]);
    expect(await engine.labelPartitions(dump, candidates[0].config)).toMatchObject([{ content: 'mixed' }]);
    expect(badBlocks).toEqual(info.badBlocks);
    expect(
      partitions.map(({ name, output }) => [name, output?.sha256, folder.hash('out', `${name}.bin`)]),
    ).toEqual(
      Object.entries(info.partitionsWithBadBlocksSkipped).map(([name, { sha256 }]) => [name, sha256, sha256]),
    );
    expect(folder.json('out', 'report.json').dump.files[0].sha256).toBe(info.rawSha256);
  });
});

test('the sample dump can be detected, partitioned and exported', async ({ engine, folder }) => {
  const withHeader = Buffer.concat([Buffer.alloc(32), generateSample()]);
  const dump = await engine.openDump({ paths: [folder.write('sample.bin', withHeader)], skip: 32 });
  const [{ config, confidence }] = (await engine.detect(dump)).candidates;
  const [table] = (await engine.findTables(dump, config)).tables;
  const result = await engine.export(dump, { config: table.config, directory: folder.path('out') });

  expect([confidence, config.form]).toEqual(['proven', { skip: 32 }]);
  expect(table.places[0]).toMatchObject({ kind: 'environment', integrity: 'verified' });
  expect(await engine.labelPartitions(dump, table.config)).toMatchObject([
    { name: 'boot' },
    { name: 'env', content: 'U-Boot environment' },
    { name: 'kernel', content: 'uImage' },
    { name: 'rootfs' },
    { name: 'log' },
    { name: 'data', content: 'JFFS2' },
  ]);
  expect(result.findings).toMatchObject([{ kind: 'skipped-blocks', place: { partition: 'data' } }]);
  expect(result.totals.codewords.uncorrectable).toBe(0);
  expect(folder.json('out', 'report.json').chipMap.blocks).toMatch(
    /^(?=.*o)(?=.*c)(?=.*w)(?=.*B)(?=.*\.).{64}$/,
  );
  expect(folder.text('out', 'rootfs.bin')).toContain('weather-station\n');
});
