import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { sentenceOf } from '../../../core/findings';
import { BlockJudge, factoryMarker, linuxTable } from '../../../core/volume/bad-blocks';
import { PageReader } from '../../../core/volume';
import { memorySource } from '../../../core/source';
import { resolvePreset } from '../../../presets';
import { testCases } from '../../support/cases';
import { chipDump, hasShared, sharedBytes, sharedJson } from '../../support/shared';
import { BLOCK, LINUX, PAGE, RAW_BLOCK, RAW_PAGE, rawChip } from './support';

function judge(raw: Uint8Array, layout = LINUX, overrides?) {
  const pages = new PageReader(memorySource(raw), layout);
  const blockJudge = new BlockJudge(pages, overrides);
  const blocks = Array.from({ length: pages.blockCount }, (_, block) => block);
  const having = (status) => blocks.filter((block) => blockJudge.status(block) === status);
  const bad = having('bad');
  return {
    bad,
    reserved: having('reserved'),
    warnings: blockJudge
      .tableFindings(bad)
      .map((found) => sentenceOf(found))
      .join(),
  };
}

describe('a factory marker', () => {
  const raw = rawChip({}, 6);
  const mark = (block, page, value, byte = 0) =>
    (raw[block * RAW_BLOCK + page * RAW_PAGE + PAGE + byte] = value);
  mark(0, 0, 0x00);
  mark(1, 0, 0xfe);
  mark(2, 1, 0x00);
  mark(3, 63, 0xf0);
  mark(4, 0, 0x00, 1);

  test.each([
    [{}, [0, 2, 3]],
    [{ minOnes: 8 }, [0, 1, 2, 3]],
    [{ pages: [0] }, [0]],
    [{ width: 2 }, [0, 2, 3, 4]],
    [{ offset: PAGE + 1 }, [4]],
  ])('with %o finds %o', (change, bad) => {
    expect(judge(raw, { ...LINUX, marker: { ...LINUX.marker!, ...change } }).bad).toEqual(bad);
  });

  test('counts only where the layout names one, and gives way to the user', () => {
    expect(judge(raw, { ...LINUX, marker: undefined }).bad).toEqual([]);
    expect(judge(raw, LINUX, { bad: [5], good: [0] }).bad).toEqual([2, 3, 5]);
  });

  test('lies at spare byte 5 of a small page on an 8-bit bus', () => {
    expect([factoryMarker({ pageSize: 512 }).offset, factoryMarker({ pageSize: 512 }, 16).offset]).toEqual([
      517, 512,
    ]);
  });

  test('of one zero bit counts only in a block that the data steps over', () => {
    const full = Buffer.alloc(BLOCK, 'firmware');
    const written = rawChip({ 0: full, [2 * BLOCK]: full, [3 * BLOCK]: 'end' }, 6);
    for (const block of [1, 2, 4]) written[block * RAW_BLOCK + PAGE] = 0xfe;
    expect(judge(written).bad).toEqual([1]);
  });

  test('on a later page that holds data must be clear', () => {
    const written = rawChip({ 0: Buffer.alloc(2 * BLOCK, 'firmware') }, 2);
    written[RAW_PAGE + PAGE] = 0xfc;
    written[RAW_BLOCK + RAW_PAGE + PAGE] = 0x00;
    expect(judge(written).bad).toEqual([1]);
  });

  test('is not seen in data that the code vouches for', () => {
    const layout = { ...LINUX, marker: { ...LINUX.marker!, offset: 0 } };
    expect(judge(rawChip({ 0: '\0 data' }, 1), layout).bad).toEqual([]);
  });
});

describe('the on-flash table', () => {
  /** Two bits a block, for 16 blocks. */
  const entries = (bad: number) => Buffer.from(Int32Array.of(~(0b01 << (2 * bad))).buffer);

  /** The main copy lists block 3, and the mirror block 7. */
  function withTables(mainVersion: number, mirrorVersion: number) {
    const raw = rawChip({ [15 * BLOCK]: entries(3), [14 * BLOCK]: entries(7) });
    raw.set([...Buffer.from('Bbt0'), mainVersion], 15 * RAW_BLOCK + PAGE + 8);
    raw.set([...Buffer.from('1tbB'), mirrorVersion], 14 * RAW_BLOCK + PAGE + 8);
    return raw;
  }

  test.each([
    [2, 1, 3],
    [1, 1, 3],
    [1, 2, 7],
    [255, 0, 7],
  ])('of versions %i and %i lists block %i, and reserves the last four', (main, mirror, bad) => {
    expect(judge(withTables(main, mirror))).toEqual({ bad: [bad], reserved: [12, 13, 14, 15], warnings: '' });
  });

  test('is found through a flip in its signature', () => {
    const raw = withTables(2, 1);
    raw[15 * RAW_BLOCK + PAGE + 9] ^= 0x10;
    expect(judge(raw).bad).toEqual([3]);
  });

  test('falls back to the older copy when the newer is uncorrectable', () => {
    const raw = withTables(2, 1).fill(0x55, 15 * RAW_BLOCK, 15 * RAW_BLOCK + 40);
    expect(judge(raw)).toMatchObject({ bad: [7], warnings: expect.stringContaining('main bad-block table') });
  });

  test('does not clear a marked block in silence', () => {
    const raw = withTables(1, 1);
    raw[5 * RAW_BLOCK + PAGE] = 0;
    expect(judge(raw)).toMatchObject({
      bad: [3, 5],
      warnings: expect.stringContaining('The bad-block table lacks'),
    });
  });

  test.each(['data', 'spare'] as const)('is found in the data if the layout names the %s', (named) => {
    const layout = { ...LINUX, badBlockTable: linuxTable(LINUX.geometry, named) };
    const raw = rawChip({ [13 * BLOCK]: Buffer.concat([Buffer.from('Bbt0\x01'), entries(9)]) });
    expect(judge(raw, layout)).toMatchObject({ bad: [9], reserved: [12, 13, 14, 15] });
  });

  test.each([
    ['Zynq', 4, 20],
    ['eLBC', 11, 15],
    ['IFC', 2, 6],
    ['i.MX NFC', 0, 4],
  ])('of %s is found at spare byte %i, with its version at %i', (_, signature, version) => {
    const raw = rawChip({ [15 * BLOCK]: entries(3), [14 * BLOCK]: entries(7) });
    for (const [block, text] of [
      [15, 'Bbt0'],
      [14, '1tbB'],
    ] as const) {
      raw.set(Buffer.from(text), block * RAW_BLOCK + PAGE + signature);
      raw[block * RAW_BLOCK + PAGE + version] = 20 - block;
    }
    expect(judge(raw)).toEqual({ bad: [7], reserved: [12, 13, 14, 15], warnings: '' });
  });

  test("with Marvell's signature reserves eight blocks", () => {
    const raw = rawChip({ [10 * BLOCK]: entries(3) });
    raw.set(Buffer.from('MVBbt0\x01'), 10 * RAW_BLOCK + PAGE + 8);
    expect(judge(raw)).toMatchObject({ bad: [3], reserved: [8, 9, 10, 11, 12, 13, 14, 15] });
  });

  describe('counts from the start of its die', () => {
    /** Dies of 32 blocks, each with a table of its `listed` blocks. Every other block below 20 holds data. */
    function dies(listed: number[][], marked: number[], state = 0b00) {
      const contents = {};
      listed.forEach((blocks, die) => {
        const table = Buffer.alloc(8, 0xff);
        for (const block of blocks) table[block >> 2] ^= (0b11 ^ state) << (2 * (block & 3));
        contents[(32 * die + 31) * BLOCK] = Buffer.concat([Buffer.from('Bbt0\x01'), table]);
        for (let block = 0; block < 20; block++) {
          if (!blocks.includes(block)) contents[(32 * die + block) * BLOCK] = 'data';
        }
      });
      const raw = rawChip(contents, 32 * listed.length);
      for (const block of marked) raw[block * RAW_BLOCK + PAGE] = 0;
      return raw;
    }
    const from = (block: number, raw: Uint8Array) => raw.subarray(block * RAW_BLOCK);

    test('in a package of several, whole or cut at either end', () => {
      const raw = dies([[3], [9]], []);
      expect(judge(raw)).toEqual({ bad: [3, 41], reserved: [28, 29, 30, 31, 60, 61, 62, 63], warnings: '' });
      expect(judge(from(2, raw)).bad).toEqual([1, 39]);
      expect(judge(raw.subarray(0, 45 * RAW_BLOCK))).toMatchObject({ bad: [3], reserved: [28, 29, 30, 31] });
    });

    test.each([10, 16])('in a dump from block %i on, as a marker shows', (first) => {
      expect(judge(from(first, dies([[1, 17, 19]], [1, 17])))).toMatchObject({
        bad: [17 - first, 19 - first],
        warnings: expect.stringContaining(`starts at block ${first} of 32`),
      });
    });

    test('so a block that came bad cannot be one that holds data', () => {
      expect(judge(from(16, dies([[1]], [1])))).toMatchObject({
        bad: [],
        warnings: expect.stringContaining('no marker confirms'),
      });
    });

    test('and warns if it drops data that may be good', () => {
      expect(judge(from(16, dies([[1]], [1], 0b10))).warnings).toContain('no marker confirms');
    });
  });

  test.skipIf(!hasShared)(
    'that Linux signed in the data is found under a layout that names the spare',
    () => {
      const folder = ['chips', 'bch8-4k-power-cut'];
      const info = sharedJson(...folder, 'expected.json');
      const [layout] = resolvePreset('linux_bch', { pageSize: 4096, oobSize: 128, ecc: 'bch8' }).layouts;
      const raw = gunzipSync(sharedBytes(...folder, 'raw.bin.gz'));
      raw[7 * 64 * 4224 + 4096] = 0xff;
      expect(judge(raw, layout)).toEqual({
        bad: info.badBlocks,
        reserved: info.reservedForBadBlockTable,
        warnings: '',
      });
    },
  );

  test('reserves nothing where there is none', () => expect(judge(rawChip({})).reserved).toEqual([]));

  test.skipIf(!hasShared)('that Linux wrote is enough without the markers', () => {
    const { raw, info } = chipDump('linux-bch8');
    const [layout] = resolvePreset('linux_bch', { ...LINUX.geometry, ecc: 'bch8' }).layouts;
    expect(judge(raw, { ...layout, marker: undefined })).toMatchObject({
      bad: info.badBlocks,
      reserved: info.reservedForBadBlockTable,
    });
  });
});

testCases('drivers', ['bbt-dump-of-last-partition', 'bbt-one-table-per-die', 'marker-second-and-last-page']);
