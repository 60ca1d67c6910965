import { describe, expect } from 'vitest';
import { verdict } from '../../../core/ecc/verdict';
import { Encoder } from '../../../core/ecc/encoder';
import type { Layout } from '../../../core/layout/model';
import { byteRange } from '../../../core/layout/ranges';
import { readBytes, memorySource } from '../../../core/source';
import { CorrectedChip, partitionPlan, plainOrder, selectRegions } from '../../../core/volume';
import { Examiner } from '../../../electron/engine/mount/examiner';
import { servedPartition } from '../../../electron/engine/mount/served-partition';
import { BLOCK, configOf, flip, LAYOUT, makeChip, markBad, PAGE, RAW, ruin, test } from './support';

const SCRAMBLED: Layout = {
  ...LAYOUT,
  scrambler: {
    key: { kind: 'table', bytes: Uint8Array.of(1, 2, 3, 4, 5, 6), rowLength: 2 },
    streams: [[byteRange(0, PAGE)]],
    exempt: [],
    stage: 'before-ecc',
  },
};

describe('pages in view', () => {
  test.for([LAYOUT, SCRAMBLED])('mark exactly the repaired bits (%#)', async (layout, { engine, open }) => {
    const { raw, user } = makeChip(2, layout);
    flip(raw, 7, 1, 2);
    const pages = await engine.readPages(await open(raw), layout, { firstPage: 7, pageCount: 5 });

    expect(pages.pageCount).toBe(1);
    expect(raw.subarray(7 * RAW).equals(pages.raw)).toBe(true);
    expect(user.subarray(7 * PAGE).equals(pages.user)).toBe(true);
    expect([...pages.flips.entries()].filter(([, bits]) => bits)).toEqual([
      [512, 0x10],
      [519, 0x10],
    ]);
    expect(pages.verdicts[1]).toBe(verdict('corrected', 2));
  });

  test('are still shown under a layout that cannot be decoded', async ({ engine, open }) => {
    const { raw } = makeChip(1);
    const broken: Layout = { ...LAYOUT, code: { kind: 'bch', t: 8, poly: 0x2000 } };
    const pages = await engine.readPages(await open(raw), broken, { firstPage: 0, pageCount: 4 });
    expect(raw.equals(pages.corrected)).toBe(true);
    expect(new Set(pages.verdicts)).toEqual(new Set([verdict('unchecked')]));
  });

  test('have column statistics that leave erased pages out', async ({ engine, open }) => {
    const raw = Buffer.concat([makeChip(32).raw, Buffer.alloc(200 * RAW, 0xff)]);
    const { entropy, ffShare, pages } = await engine.columnStats(await open(raw), LAYOUT.geometry);
    expect(pages).toBe(128);
    expect([entropy[PAGE], ffShare[PAGE]]).toEqual([0, 1]);
    expect(entropy[RAW - 1]).toBeGreaterThan(6);
    expect(ffShare[0]).toBeLessThan(0.05);
  });
});

describe('finding', () => {
  test('steps from one damaged codeword to the next, both ways', async ({ engine, open }) => {
    const { raw } = makeChip(300);
    flip(raw, 2, 1, 1);
    flip(raw, 2, 3, 1);
    flip(raw, 1100, 0, 1);
    ruin(raw, 500, 2);
    const [dump, config] = [await open(raw), configOf({ a: [0, 9], b: [10, -1] })];
    const find = async (page, codeword, direction, kind = 'corrected') => {
      const hit = await engine.findCodeword(dump, config, { kind, direction, from: { page, codeword } });
      return hit && [hit.page, hit.codeword];
    };

    expect(await find(0, -1, 'forward')).toEqual([2, 1]);
    expect(await find(2, 1, 'forward')).toEqual([2, 3]);
    expect(await find(2, 3, 'forward')).toEqual([1100, 0]);
    expect(await find(1100, 0, 'forward')).toBeNull();
    expect(await find(1100, 0, 'backward')).toEqual([2, 3]);
    expect(await find(2, 1, 'backward')).toBeNull();
    expect(await find(9999, 0, 'backward', 'uncorrectable')).toEqual([500, 2]);
  });

  test('matches corrected text across every page bound, slices included', async ({ engine, open }) => {
    const user = Buffer.alloc(1100 * PAGE, 0xff);
    // A search slice holds 993 pages, counted from where the search starts.
    const pages = [1, 107, 993];
    for (const page of pages) user.write('Needle', page * PAGE - 3);
    const raw = new Encoder(LAYOUT).encode(user, 0);
    raw[RAW] ^= 1;
    const dump = await open(raw);
    const search = (text, page, offset, direction, ignoreCase = false) =>
      engine.search(dump, configOf(), {
        pattern: Buffer.from(text),
        from: { page, offset },
        direction,
        ignoreCase,
      });
    const at = (page: number) => ({ page: page - 1, offset: PAGE - 3 });

    expect(await search('Needle', 0, -1, 'forward')).toEqual(at(1));
    expect(await search('Needle', 0, PAGE - 3, 'forward')).toEqual(at(107));
    expect(await search('Needle', 106, PAGE - 3, 'forward')).toEqual(at(993));
    expect(await search('Needle', 1099, PAGE, 'backward')).toEqual(at(993));
    expect(await search('Needle', 992, PAGE - 3, 'backward')).toEqual(at(107));
    expect(await search('NEEDLE', 0, -1, 'forward')).toBeNull();
    expect(await search('NEEDLE', 0, -1, 'forward', true)).toEqual(at(1));
  });

  test.for([992, 993, 994])(
    'finds a lone match at page %i from either end',
    async (page, { engine, open }) => {
      const user = Buffer.alloc(1986 * PAGE, 0xff);
      user.write('Needle', page * PAGE - 3);
      const dump = await open(new Encoder(LAYOUT).encode(user, 0));
      const pattern = Buffer.from('Needle');
      const hits = [
        await engine.search(dump, configOf(), {
          pattern,
          from: { page: 0, offset: -1 },
          direction: 'forward',
        }),
        await engine.search(dump, configOf(), {
          pattern,
          from: { page: 1985, offset: 0 },
          direction: 'backward',
        }),
      ];
      expect(hits).toEqual(Array(2).fill({ page: page - 1, offset: PAGE - 3 }));
    },
  );
});

describe('user data on demand', () => {
  const config = configOf({ p: [1, 4] });
  const sourceOf = (raw, badBlocks) => {
    const [region] = selectRegions(config, raw.length);
    const order = plainOrder(region, badBlocks, 'option', [{ block: 2, why: 'bad' }]);
    const plan = partitionPlan({ ...region, order });
    const examiner = new Examiner(plan, () => new CorrectedChip(memorySource(raw)), [], false);
    return servedPartition(examiner, { name: 'p', region: { ...region, order }, plan }, {}, () => {});
  };

  test('skips bad blocks, at any offset', () => {
    const { raw, user } = makeChip(5);
    markBad(raw, 2);
    flip(raw, 12, 0, 4);
    const source = sourceOf(raw, 'skip');
    const expected = Buffer.concat([user.subarray(BLOCK, 2 * BLOCK), user.subarray(3 * BLOCK)]);
    expect(source.size).toBe(expected.length);
    expect(expected.subarray(77, -5).equals(readBytes(source, 77, source.size - 82))).toBe(true);
  });

  test('fails only the strict reads that touch a lost codeword outside a bad block', () => {
    const { raw } = makeChip(5);
    ruin(raw, 4, 1);
    markBad(raw, 2);
    ruin(raw, 8, 0);
    const source = sourceOf(raw, 'keep');
    expect(() => readBytes(source, 511, 2)).toThrow('is uncorrectable');
    expect(() => readBytes(source, 1023, 1)).toThrow('codeword 2 of page 4');
    expect(readBytes(source, 0, 512)).toHaveLength(512);
    expect(readBytes(source, 1024, 2 * BLOCK)).toHaveLength(2 * BLOCK);
  });
});
