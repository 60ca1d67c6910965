import { expect } from 'vitest';
import { BLOCK_HEALTHS } from '../../../core/results/chip-map';
import { ownedRegions, ownerAt, selectRegions } from '../../../core/volume';
import { configOf, LAYOUT, makeChip, RAW_BLOCK, ruin, test } from '../engine/support';

const NO_ECC = { ...LAYOUT, name: 'no_ecc', code: undefined, codewords: [] };
const { partitions } = configOf({ raw: [0, 0], chip: [0, -1], kernel: [2, 3], again: [2, 3] });
const CONFIG = {
  layouts: [LAYOUT, NO_ECC],
  partitions: partitions.with(0, { ...partitions[0], layout: 'no_ecc' }),
};

test('a block belongs to the partition with ECC, then the smaller, then the first', () => {
  const regions = selectRegions(CONFIG, 6 * RAW_BLOCK);
  const pieces = ownedRegions(regions).map(({ partition, firstPage }) => [partition.name, firstPage]);
  expect(pieces).toEqual([
    ['chip', 0],
    ['kernel', 8],
    ['chip', 16],
  ]);
  expect([0, 2, 6].map((block) => ownerAt(regions, block * RAW_BLOCK)?.partition.name)).toEqual([
    'chip',
    'kernel',
    undefined,
  ]);
});

test('totals count each codeword once, in scans, estimates and exports', async ({ engine, open, folder }) => {
  const { raw } = makeChip(6);
  ruin(raw, 9, 0);
  const dump = await open(raw);
  const scan = await engine.scan(dump, CONFIG);
  expect(scan.totals.codewords).toEqual({
    clean: 95,
    uncorrectable: 1,
    corrected: 0,
    erased: 0,
    unchecked: 0,
  });
  expect(scan.partitions.map(({ codewords }) => codewords.uncorrectable)).toEqual([0, 1, 1, 1]);
  expect([...scan.map.health].map((code) => BLOCK_HEALTHS[code]).join()).toBe(
    'clean,clean,failed,clean,clean,clean',
  );

  const exported = await engine.export(dump, { config: CONFIG, directory: folder.path('out') });
  expect(exported.totals).toEqual(scan.totals);
  expect((await engine.estimate(dump, CONFIG)).totals.codewords.unchecked).toBe(0);
});
