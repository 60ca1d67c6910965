import { closeSync, ftruncateSync, openSync, writeSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { BLOCK_HEALTHS, type ChipMap, overlayChipMap } from '../../../core/results/chip-map';
import {
  configOf,
  flip,
  LAYOUT,
  makeChip,
  makeLargeChip,
  markBad,
  RAW,
  RAW_BLOCK,
  ruin,
  test,
} from './support';

const codes = ({ findings }) => findings.map(({ code }) => code);

describe('scan', () => {
  test('counts each partition, and judges each block', async ({ engine, open }) => {
    const { raw } = makeChip(8);
    flip(raw, 4, 0, 2);
    flip(raw, 8, 3, 8);
    ruin(raw, 12, 1);
    raw.fill(0xff, 4 * RAW_BLOCK, 5 * RAW_BLOCK);
    flip(raw, 16, 0, 3);
    markBad(raw, 5);
    ruin(raw, 21, 0);
    flip(raw, 21, 1, 1);

    const result = await engine.scan(await open(raw), configOf({ a: [0, 2], b: [3, 6] }));

    expect(result.partitions).toMatchObject([
      {
        name: 'a',
        codewords: { clean: 46, corrected: 2 },
        correctedBits: 10,
        correctedAtLimit: 1,
        code: 'BCH-8',
      },
      {
        name: 'b',
        codewords: { clean: 45, corrected: 1, erased: 16, uncorrectable: 1, unchecked: 0 },
        correctedBits: 1,
        erasedBits: 3,
        badBlocks: [5],
        badBlockFailures: 1,
      },
    ]);
    expect(result.totals.histogram).toEqual([91, 1, 1, 0, 0, 0, 0, 0, 1]);
    expect([...result.map.health].map((code) => BLOCK_HEALTHS[code]).join(' ')).toBe(
      'clean corrected worn failed erased bad clean uncovered',
    );
    expect(result.findings).toMatchObject([
      { kind: 'uncorrectable', place: { partition: 'b' }, facts: { failed: 1 } },
    ]);
  });

  test('lets the user overrule a marker', async ({ engine, open }) => {
    const { raw } = makeChip(8);
    markBad(raw, 1);
    ruin(raw, 4, 0);
    const config = { ...configOf(), blockOverrides: { good: [1], bad: [2] } };
    const { partitions } = await engine.scan(await open(raw), config);
    expect(partitions[0]).toMatchObject({
      badBlocks: [2],
      badBlockFailures: 0,
      codewords: { uncorrectable: 1 },
    });
  });

  test('clamps partitions and keeps every whole page, with warnings', async ({ engine, open }) => {
    const dump = await open(makeChip(3).raw.subarray(0, 10 * RAW + 100));
    const result = await engine.scan(dump, configOf({ long: [1, 9], beyond: [20, 30] }));
    expect(result.partitions.map(({ pageCount }) => pageCount)).toEqual([6, 0]);
    expect(codes(result)).toEqual(['cut-page', 'clamped', 'clamped']);
  });

  test('warns when corrections sit at the limit, and gives the odds', async ({ engine, open }) => {
    const { raw } = makeChip(4);
    for (let page = 0; page < 10; page++) flip(raw, page, 0, 8);
    const result = await engine.scan(await open(raw), configOf());
    expect(codes(result)).toEqual(['corrections-at-limit']);
    // About C(4200, 8) / 2^104.
    expect(result.partitions[0].falseAcceptOdds).toBeCloseTo(1.18e-7, 9);
  });

  test('warns of a marker in the wrong place, and of a wrong layout', async ({ engine, open }) => {
    const dump = await open(makeChip(8).raw);

    const zeroed = makeChip(8).raw;
    for (let block = 0; block < 6; block++) markBad(zeroed, block);
    expect(codes(await engine.scan(await open(zeroed, 'other.bin'), configOf()))).toEqual([
      'too-many-bad-blocks',
    ]);
    const wrong = configOf(undefined, { ...LAYOUT, messageOrder: 'lsb' });
    expect(codes(await engine.scan(dump, wrong))).toEqual(['nothing-decodes', 'uncorrectable']);
  });

  test('refuses an unknown partition, and a dump without a whole page', async ({ engine, open }) => {
    const dump = await open(new Uint8Array(100));
    await expect(engine.scan(dump, configOf(), { partitions: ['x'] })).rejects.toThrow(
      'no partition "x". It has: all',
    );
    await expect(engine.scan(dump, configOf())).rejects.toThrow('less than one page');
  });

  test('streams updates that add up to the final map', async ({ engine, open }) => {
    const { raw } = makeLargeChip();
    for (let page = 0; page < 12_000; page += 397) flip(raw, page, 1, 1 + (page % 8));
    let map: ChipMap | undefined;
    const result = await engine.scan(await open(raw), configOf({ a: [0, 1999], b: [2000, -1] }), {
      onUpdate: ({ blocks }) => (map ? overlayChipMap(map, blocks) : (map = blocks)),
    });
    expect(result.totals.codewords.corrected).toBe(31);
    expect(map).toEqual(result.map);
  });

  test('reads past 4 GiB of a 64 GiB dump', async ({ engine, folder }) => {
    const { raw, user } = makeChip(2);
    flip(raw, 5, 2, 3);
    const block = 8_000_000;
    const file = openSync(folder.path('huge.bin'), 'w');
    ftruncateSync(file, 64 * 2 ** 30);
    writeSync(file, raw, 0, raw.length, block * RAW_BLOCK);
    closeSync(file);
    const dump = await engine.openDump({ paths: [folder.path('huge.bin')] });

    const { totals } = await engine.scan(dump, configOf({ far: [block, block + 1] }));
    const pages = await engine.readPages(dump, LAYOUT, { firstPage: block * 4, pageCount: 8 });
    const estimate = await engine.estimate(dump, configOf());

    expect(totals).toMatchObject({ correctedBits: 3, codewords: { clean: 31 } });
    expect(user.equals(pages.user)).toBe(true);
    expect(estimate.totalPages).toBe(Math.floor((64 * 2 ** 30) / RAW));
    expect(estimate.sampledPages).toBeLessThanOrEqual(2048);
  });
});

describe('estimate', () => {
  test('is exact once it has sampled every page', async ({ engine, open }) => {
    const { raw } = makeChip(6);
    flip(raw, 3, 0, 5);
    markBad(raw, 2);
    ruin(raw, 9, 0);
    const [dump, config] = [await open(raw), configOf({ a: [0, 1], b: [2, 5] })];
    const estimate = await engine.estimate(dump, config);
    expect(estimate.sampledPages).toBe(24);
    expect(estimate.totals).toEqual((await engine.scan(dump, config)).totals);
  });

  test('samples the whole chip evenly', async ({ engine, open }) => {
    const { raw } = makeLargeChip();
    raw.fill(0xff, raw.length / 2);
    const { totals, totalPages } = await engine.estimate(await open(raw), configOf());
    expect(totals.codewords.erased / (4 * totalPages)).toBeCloseTo(0.5, 1);
  });
});
