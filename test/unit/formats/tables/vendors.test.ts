/** Tables that are built here byte by byte, from their upstream structs. */
import { crc32 } from 'node:zlib';
import { expect, test } from 'vitest';
import { BLOCK, PAGE, rawChip, spans, tablesOf, words } from '../support';
import { compiled, hasTools } from './support';

const best = (contents) => spans(tablesOf(rawChip(contents))[0]);
const padded = (text: string, size: number) => Buffer.from(text.padEnd(size, '\0'), 'latin1');
const ORDERS = [
  ['little', words],
  ['big', (...values) => words(...values).swap32()],
] as const;

test.each(ORDERS)('Broadcom NVRAM, %s-endian', (_, stored) => {
  const nvram = Buffer.alloc(1024);
  nvram.set(stored(6));
  nvram.set(stored(0, 128, 768, 1408, 1920, 128, 640, 640, 512, 128), 592);
  nvram.set(stored(~crc32(nvram)), 1020);
  for (const offset of [0x580, 0x10580])
    expect(best({ [offset]: nvram })).toBe('boot 0-0, rootfs1 1-5, rootfs2 6-10, data 11-14, bbt 15-15');
  nvram[600] ^= 1;
  expect(tablesOf(rawChip({ 0x580: nvram }))).toEqual([]);
});

test('a GPT, or its backup, but not one in a file', () => {
  const entries = Buffer.alloc(128 * 128);
  for (const [i, [name, first, last]] of [
    ['uboot', 256, 1023],
    ['rootfs', 1024, 4096 - 34],
  ].entries()) {
    entries.set(words(1, 2, 3, 4, 0, 0, 0, 0, first, 0, last, 0), 128 * i);
    entries.write(name, 128 * i + 56, 'utf16le');
  }
  const header = (own, array) => {
    const fields = words(
      0x10000,
      92,
      0,
      0,
      own,
      0,
      0,
      0,
      34,
      0,
      4062,
      0,
      1,
      2,
      3,
      4,
      array,
      0,
      128,
      128,
      crc32(entries),
    );
    const sector = Buffer.concat([Buffer.from('EFI PART'), fields]);
    sector.writeUInt32LE(crc32(sector), 16);
    return sector;
  };
  const backup = { [4063 * 512]: entries, [4095 * 512]: header(4095, 4063) };
  for (const contents of [
    { 512: header(1, 2), 1024: entries },
    { 512: header(1, 2), ...backup },
  ]) {
    const [table] = tablesOf(rawChip(contents));
    expect([spans(table), table.places[0].integrity, table.findings]).toEqual([
      'uboot 1-3, rootfs 4-14',
      'verified',
      [],
    ]);
  }
  expect(tablesOf(rawChip({ [BLOCK + 512]: header(1, 2), [BLOCK + 1024]: entries }))).toEqual([]);
});

test.each([
  ['32 bits', (size, offset) => words(size, offset, 0)],
  ['64 bits', (size, offset) => words(size, 0, offset, 0, 0, 0)],
  ['64 bits and an id', (size, offset) => words(size, 0, 8, 0, offset, 0, 0, 0)],
])('MediaTek PMT with entries of %s', (_, fields) => {
  const table = (magic, middle) =>
    Buffer.concat([
      words(magic),
      ...[
        ['PRELOADER', 2, 0],
        [middle, 3, 2],
        ['USRDATA', 0, 5],
      ].flatMap(([name, size, offset]) => [padded(name, 64), fields(size * BLOCK, offset * BLOCK)]),
    ]);
  const mirror = { [15 * BLOCK]: table(0x4d505431, 'OLD'), [15 * BLOCK + PAGE]: table(0x4d505431, 'NEW') };
  expect(best({ [14 * BLOCK]: table(0x50547631, 'MAIN'), ...mirror })).toBe(
    'PRELOADER 0-1, MAIN 2-4, USRDATA 5-13',
  );
  expect(best(mirror)).toContain('NEW 2-4');
});

test.each(ORDERS)('RedBoot FIS, %s-endian', (_, stored) => {
  const entry = (name, block, blocks) =>
    Buffer.concat([
      padded(name, 16),
      stored(0xa8000000 + block * BLOCK, 0, blocks * BLOCK),
      Buffer.alloc(228),
    ]);
  const directory = [
    entry('RedBoot', 0, 2),
    entry('FIS directory', 15, 1),
    entry('\xffgone', 2, 1),
    entry('linux', 2, 9),
  ];
  expect(best({ [15 * BLOCK]: Buffer.concat(directory) })).toBe(
    'RedBoot 0-1, linux 2-10, FIS directory 15-15',
  );
});

test.skipIf(!hasTools)("Sercomm's map moves the partitions that the device tree names", () => {
  const map = { [BLOCK]: 'SCFLMAPOK\0', [BLOCK + 0x800]: words(0, 0, 3 * BLOCK, 7, 3 * BLOCK, 13 * BLOCK) };
  const part = (name, id, start, size) =>
    `${name} { reg = <${start * BLOCK} ${size * BLOCK}>; sercomm,scpart-id = <${id}>; };`;
  const tree = compiled(`nand { partitions { ${part('loader', 0, 0, 2)} ${part('system', 7, 2, 14)} }; };`);
  expect(best(map)).toBe('part0 0-2, part7 3-15');
  expect(best({ ...map, [4 * BLOCK + 8]: tree })).toBe('loader 0-2, system 3-15');
});

test('a MIBIB table of version 2 is read like one of version 3', () => {
  const entry = Buffer.concat([padded('0:SBL', 16), words(0, 16, 0xff)]);
  expect(best({ [PAGE]: Buffer.concat([words(0x55ee73aa, 0xe35ebddb, 2, 1), entry]) })).toBe('0:SBL 0-15');
});
