/** Tables held against the content, and partitions derived from it. */
import { describe, expect, test } from 'vitest';
import { EC_HDR, headerCrc, LAYOUT_VOLUME, VID_HDR } from '../../../../core/formats/known/ubi/headers';
import { choiceFindings } from '../../../../core/results/tables';
import { BLOCK, image, PAGE, RAW_BLOCK, rawChip, spans, tablesOf, words } from '../support';
import { environmentOf, hasTools, noise, uimageOf } from './support';

const [SQUASHFS, JFFS2, UBI] = ['root.squashfs', 'big-endian.jffs2', 'erase-counter.ubi'].map(image);
const at = (blocks) =>
  Object.fromEntries(Object.entries(blocks).map(([block, content]) => [Number(block) * BLOCK, content]));
const tablesAt = (blocks) => tablesOf(rawChip(at(blocks)));
const kinds = (findings) => findings.map(({ kind }) => kind);

/** The first block of an image that ubinize made. */
function ubiStart() {
  const block = Buffer.alloc(2 * PAGE, 0xff);
  const header = VID_HDR.encode({ magic: 0x55424921, vol_id: LAYOUT_VOLUME });
  block.set(UBI.subarray(0, EC_HDR.size));
  block.set(
    VID_HDR.encode({ ...VID_HDR.read(header), hdr_crc: headerCrc(header) }),
    EC_HDR.read(UBI).vid_hdr_offset,
  );
  return block;
}

describe.skipIf(!hasTools)('with a kernel of three blocks', () => {
  const kernel = (content = noise(2 * BLOCK + 999)) => uimageOf(content);

  test('partitions are derived where there is no table, and a note says so', () => {
    const tables = tablesAt({
      0: noise(BLOCK + 9),
      2: environmentOf('a=b'),
      3: kernel(),
      7: SQUASHFS,
      9: JFFS2,
      10: JFFS2,
      12: UBI,
      14: UBI,
    });
    expect(spans(tables[0])).toBe(
      'data0 0-1, env0 2-2, uimage0 3-6, squashfs0 7-8, jffs2_0 9-11, ubi0 12-15',
    );
    expect(choiceFindings(tables)).toMatchObject([{ kind: 'derived-partitions', severity: 'note' }]);
  });

  test('an image is not cut at a header inside it, though a bad block moves its end', () => {
    const content = noise(2 * BLOCK + 999);
    content.set(SQUASHFS.subarray(0, 200), 2 * BLOCK - 64);
    const stored = kernel(content);
    const raw = rawChip(at({ 0: stored.subarray(0, BLOCK), 2: stored.subarray(BLOCK), 4: JFFS2 }));
    raw[RAW_BLOCK + PAGE] = 0;
    expect(spans(tablesOf(raw)[0])).toBe('uimage0 0-3, jffs2_0 4-15');
  });

  test('a table that cuts it gives way to one that is trusted less', () => {
    const stale = environmentOf('mtdparts=nand0:128k(env),256k(kernel),-(rootfs)');
    const tables = tablesAt({
      0: stale,
      1: kernel(),
      9: '\0mtdparts=nand0:128k(env),512k(kernel),-(rootfs)\0',
    });
    expect(spans(tables[0])).toBe('env 0-0, kernel 1-4, rootfs 5-15');
    expect([tables[1].isRejected, tables[1].findings[0].kind]).toEqual([true, 'table-cuts-content']);
    expect(choiceFindings(tables)).toEqual([]);
  });

  test('what is left of an overwritten image speaks against no table', () => {
    const table = environmentOf('mtdparts=nand0:128k(env),128k(old),-(rootfs)');
    const [found] = tablesAt({ 0: table, 1: kernel().subarray(0, BLOCK), 2: JFFS2 });
    expect([found.kind, found.findings]).toEqual(['environment', []]);
  });

  test('content that lies early is a fault', () => {
    const table = environmentOf('mtdparts=nand0:128k(env),256k(spare),512k(kernel),-(rootfs)');
    expect(choiceFindings(tablesAt({ 0: table, 2: kernel(), 6: SQUASHFS }))).toMatchObject([
      { kind: 'shifted-content', severity: 'fault', facts: { name: 'kernel', by: 1 } },
      { kind: 'derived-partitions' },
    ]);
  });

  test.each([
    [{ 5: SQUASHFS, 6: JFFS2 }, ', kernel 1-4, rootfs 5-5, rootfs_data 6-15'],
    [{ 6: UBI, 9: UBI }, ', kernel 1-5, ubi 6-15'],
    [{}, ''],
  ])('"firmware" is split as OpenWrt does it (%#)', (after, parts) => {
    const [table] = tablesAt({
      0: environmentOf('mtdparts=nand0:128k(env),-(firmware)'),
      1: kernel(),
      ...after,
    });
    expect(spans(table)).toBe(`env 0-0, firmware 1-15${parts}`);
  });
});

test('two copies of one UBI image are two partitions, with a table or without', () => {
  const copies = { 2: ubiStart(), 3: UBI, 8: ubiStart(), 9: UBI };
  const [table] = tablesAt({ 0: 'mtdparts=nand:256k(boot),768k(a),-(b)\0', ...copies });
  expect([spans(table), kinds(table.findings)]).toEqual(['boot 0-1, a 2-7, b 8-15', []]);
  expect(spans(tablesAt({ 0: 'a loader', ...copies })[0])).toBe('data0 0-1, ubi0 2-7, ubi1 8-15');
});

test('a file system keeps a first block that the ECC fails on', () => {
  const raw = rawChip(at({ 0: 'a loader', 4: noise(PAGE), 5: UBI }));
  raw.fill(0x5a, 4 * RAW_BLOCK, 4 * RAW_BLOCK + 99);
  expect(spans(tablesOf(raw)[0])).toBe('data0 0-3, ubi0 4-15');
});

test("a Broadcom router's magics give its partitions", () => {
  const trx = Buffer.concat([
    Buffer.from('HDR0'),
    words(3 * BLOCK, 0, 0x10000, 28, 2 * BLOCK, 0),
    noise(2 * BLOCK - 28),
  ]);
  const nvram = Buffer.concat([Buffer.from('FLSH'), words(0x8000), noise(99)]);
  expect(spans(tablesAt({ 0: 'CFE', 2: nvram, 4: trx, 6: UBI })[0])).toBe(
    'data0 0-1, nvram0 2-3, firmware0 4-5, ubi0 6-15',
  );
});
