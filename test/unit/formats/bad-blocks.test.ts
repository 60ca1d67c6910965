import { describe, expect, test } from 'vitest';
import { sentenceOf } from '../../../core/findings';
import { BlockJudge, factoryMarker, linuxTable } from '../../../core/volume/bad-blocks';
import { PageReader } from '../../../core/volume';
import { memorySource } from '../../../core/source';
import { resolvePreset } from '../../../presets';
import { chipDump, hasShared } from '../../support/shared';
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
    [{}, [0]],
    [{ minOnes: 8 }, [0, 1]],
    [{ pages: [0, 1, -1] }, [0, 2, 3]],
    [{ width: 2 }, [0, 4]],
    [{ offset: PAGE + 1 }, [4]],
  ])('with %o finds %o', (change, bad) => {
    expect(judge(raw, { ...LINUX, marker: { ...LINUX.marker!, ...change } }).bad).toEqual(bad);
  });

  test('counts only where the layout names one, and gives way to the user', () => {
    expect(judge(raw, { ...LINUX, marker: undefined }).bad).toEqual([]);
    expect(judge(raw, LINUX, { bad: [5], good: [0] }).bad).toEqual([5]);
  });

  test('lies at spare byte 5 of a small page on an 8-bit bus', () => {
    expect([factoryMarker({ pageSize: 512 }).offset, factoryMarker({ pageSize: 512 }, 16).offset]).toEqual([
      517, 512,
    ]);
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

  test('may be signed in the data', () => {
    const layout = { ...LINUX, badBlockTable: linuxTable(LINUX.geometry, 'data') };
    const raw = rawChip({ [13 * BLOCK]: Buffer.concat([Buffer.from('Bbt0\x01'), entries(9)]) });
    expect(judge(raw, layout)).toMatchObject({ bad: [9], reserved: [12, 13, 14, 15] });
  });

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
