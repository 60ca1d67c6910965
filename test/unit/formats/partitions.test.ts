import { crc32, gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { parseConfig, serializeConfig } from '../../../core/config';
import { Encoder } from '../../../core/ecc/encoder';
import { blockStream } from '../../../core/formats/compression/streams';
import { configWithTable, labelPartition } from '../../../core/formats/partitions';
import { Random } from '../../../core/random';
import { resolvePreset } from '../../../presets';
import { hasShared, sharedBytes, sharedJson } from '../../support/shared';
import * as made from './support';

const { BLOCK, chipOf, image, LINUX, PAGE, RAW_BLOCK, rawChip, spans, tablesOf } = made;
const found = (contents) => tablesOf(rawChip(contents)).map(spans);
const BOARD = 'boot 0-0, kernel 1-3, data 4-15';

describe('mtdparts strings', () => {
  test.each([
    ['nand0:128k(boot)ro,0x60000(kernel),-(data)', [BOARD]],
    ['1a00000.nand:1M@1M(b),256K@0(a) rootwait', ['b 8-15, a 0-1']],
    ['omap2-nand.0:512k,512k(x),512k(x)', ['partition0 0-3, x 4-7, x_2 8-11']],
    ['spi0.0:1m(nor),-(more);gpmi-nand:-(all)', ['all 0-15', 'nor 0-7, more 8-15']],
    ['pci:00:1f:1m(colons in id)', ['colons in id 0-7']],
    ['nand0:%dk(format),-(string)', []],
    ['nand0:1m(cut),1m(sho', []],
  ])('%s', (text, tables) => expect(found({ 777: `console=ttyS0 mtdparts=${text}\0` })).toEqual(tables));

  test('are found across a block bound, and a bad block after it', () => {
    const text = 'mtdparts=nand0:128k(boot),384k(kernel),-(data)\0';
    const raw = rawChip({ [BLOCK - 4]: text.slice(0, 4), [2 * BLOCK]: text.slice(4) });
    raw[RAW_BLOCK + PAGE] = 0;
    expect(tablesOf(raw).map(spans)).toEqual([BOARD]);
  });

  test('say what speaks against them', () => {
    const findingsOn = (text) => tablesOf(rawChip({ 0: `mtdparts=${text}\0` }))[0].findings;
    expect(findingsOn('nand:100k(odd),-(rest)')).toMatchObject([
      { kind: 'table-unaligned', facts: { count: 2, first: 'odd' } },
    ]);
    expect(findingsOn('nand:64m(large)')).toMatchObject([
      { kind: 'table-past-the-end', facts: { neededBlocks: 512, blockCount: 16 } },
    ]);
  });
});

describe('a U-Boot environment', () => {
  function redundant(counter: number, name: string) {
    const body = Buffer.from(`mtdparts=nand0:-(${name})`.padEnd(1019, '\0'));
    return Buffer.concat([made.words(crc32(body)), Buffer.of(counter), body]);
  }

  test('has its variables expanded, and its place told', () => {
    const [table, ...others] = tablesOf(rawChip({ [2 * BLOCK + PAGE]: image('plain.env') }));
    expect([spans(table), others]).toEqual([BOARD, []]);
    expect(table.partitions[0].readOnly).toBe(true);
    expect(table.places).toMatchObject([
      { kind: 'environment', block: 2, offset: 2 * BLOCK + PAGE, integrity: 'verified' },
    ]);
  });

  test('is found after many pages of noise that start as it does', () => {
    const noise = Buffer.from(new Random(1).bytes(15 * BLOCK));
    for (let page = 0; page < 15 * 64; page++) noise.write('a=', page * PAGE + 4);
    const [{ places }] = tablesOf(rawChip({ 0: noise, [15 * BLOCK]: image('plain.env') }));
    expect(places[0].kind).toBe('environment');
  });

  test('may be redundant and big-endian', () => {
    const [table] = tablesOf(rawChip({ 0: image('redundant-big-endian.env') }));
    expect([spans(table), table.places[0].integrity]).toEqual(['old 0-7, rest 8-15', 'verified']);
  });

  test.each([
    [4, 5],
    [255, 0],
  ])('with counter %i gives way to counter %i', (older, newer) => {
    const tables = found({ 0: redundant(older, 'older'), [BLOCK]: redundant(newer, 'newer') });
    expect(tables).toEqual(['newer 0-15', 'older 0-15']);
  });
});

describe('a device tree', () => {
  test.each(['partitions.dtb', 'gzipped-tree.fit'])('in %s ranks the NAND above the NOR', (name) => {
    expect(found({ 4099: image(name) })).toEqual([BOARD, 'loader 0-1']);
  });

  test('may list partitions right under the flash', () => {
    expect(found({ 0: image('old-binding.dtb') })).toEqual(['SPL 0-1, rest 2-15']);
  });
});

describe('nand_partition.txt', () => {
  const plain = gunzipSync(image('imagefs.gz'));

  test.each([
    ['zlib', made.qnxBootImage('gz')],
    ['LZO', made.qnxBootImage('lzo')],
    ['UCL', made.qnxBootImage('ucl')],
    ['IFS image', plain],
    ['QNX partition list', 'IPL,0,1\nifs, 2, 7\nETFS , 8 , 15\n'],
  ])('is found: %s', (description, content) => {
    const tables = tablesOf(rawChip({ [2 * BLOCK + 8]: content }));
    expect(tables.map(spans)).toEqual(['IPL 0-1, ifs 2-7, ETFS 8-15']);
    expect(tables[0].places[0].description).toContain(description);
  });

  test.each(['lzo', 'ucl'])('%s blocks unpack to what gzip holds', (name) => {
    const packed = image(`imagefs.${name}`);
    const pieces = blockStream((offset, length) => packed.subarray(offset, offset + length), name);
    expect(Buffer.concat([...pieces]).equals(plain)).toBe(true);
  });
});

test.skipIf(!hasShared)("a router's MIBIB gives its partitions, and a changed byte shows", () => {
  const record = sharedBytes('records', 'qualcomm-mibib-h3c-rc3k', 'record.bin');
  const { partitions } = sharedJson('records', 'qualcomm-mibib-h3c-rc3k', 'expected.json');
  const [table] = tablesOf(rawChip({ [4 * BLOCK]: record }));
  expect(table.places).toMatchObject([{ kind: 'mibib', block: 4, integrity: 'verified' }]);
  expect(table.partitions).toMatchObject(
    partitions.map(({ name, startBlock, blocks }) => ({
      name,
      startBlock,
      endBlock: startBlock + blocks - 1,
    })),
  );
  record[PAGE + 36]++;
  expect(tablesOf(rawChip({ 0: record }))[0].places[0].integrity).toBe('damaged');
});

test.each([{ ecc: 'bch40' }, { ecc: 'bch62' }, { variant: 'randomized' }, { variant: 'imx28' }])(
  'an FCB coded as %o is read, whatever the layout of the chip',
  (form) => {
    const [layout] = resolvePreset('imx_fcb', { ...LINUX.geometry, ...form }).layouts;
    const page = new Encoder(layout).encode(made.fcb().subarray(0, layout.code ? 1024 : 512), 0);
    if (layout.code) page[32 + 105] ^= 0x02;
    const raw = rawChip({});
    raw.set(page, RAW_BLOCK);
    raw[5 * RAW_BLOCK + PAGE] = 0;
    const [table] = tablesOf(raw);
    expect(spans(table)).toBe('fcb 0-1, dbbt 2-3, firmware1 4-6, firmware2 10-11');
    expect(table.places[0].integrity).toBe('verified');
    raw.set(page, 0);
    raw[PAGE] = 0xff;
    expect(labelPartition(chipOf(raw), { startBlock: 0, endBlock: 1 })).toBe('FCB');
  },
);

test('a UBI area spans its erased blocks, and counts against a table that cuts it', () => {
  const header = image('erase-counter.ubi');
  const tables = tablesOf(
    rawChip({
      0: 'mtdparts=nand:1m(a),-(b)\0mtdparts=nand:512k(a),-(b)\0',
      [5 * BLOCK]: header,
      [11 * BLOCK]: header,
    }),
  );
  expect(tables.map(spans)).toEqual(['a 0-3, b 4-15', 'a 0-7, b 8-15', 'ubi0 5-11']);
  expect(tables[1].findings.map(({ kind }) => kind)).toEqual(['table-cuts-ubi', 'table-conflicts']);
});

test('tables that agree are one, with every place', () => {
  const [table] = tablesOf(rawChip({ 0: image('partitions.dtb'), [BLOCK]: image('plain.env') }));
  expect(table.places.map(({ kind }) => kind)).toEqual(['environment', 'device-tree']);
});

test.each([
  ['UBI', image('erase-counter.ubi')],
  ['JFFS2', image('big-endian.jffs2')],
  ['SquashFS', image('root.squashfs')],
  ['YAFFS2', Buffer.concat([made.words(1, 1), Buffer.from('\xff\xffname'.padEnd(258, '\0'), 'latin1')])],
  ['uImage', image('kernel.uimage')],
  ['FIT', image('gzipped-tree.fit')],
  ['device tree', image('partitions.dtb')],
  ['U-Boot environment', image('plain.env')],
  ['QNX IFS', made.qnxBootImage('ucl')],
  ['erased', ''],
  ['unknown', 'some text'],
])('a partition is labelled %s, behind a bad block', (label, content) => {
  const raw = rawChip({ 0: 'hsqs in a bad block', [BLOCK]: content }, 3);
  raw[PAGE] = 0;
  expect(labelPartition(chipOf(raw), { startBlock: 0, endBlock: 2 })).toBe(label);
});

test.each([
  ['mixed', 'JFFS2 behind a loader', { 0: 'a loader', [2 * BLOCK]: image('big-endian.jffs2') }],
  ['mixed', 'a kernel and UBI', { 0: image('kernel.uimage'), [12 * BLOCK]: image('erase-counter.ubi') }],
  ['mixed', 'JFFS2 and SquashFS', { 0: image('big-endian.jffs2'), [9 * BLOCK]: image('root.squashfs') }],
  ['UBI', 'only UBI', { 0: image('erase-counter.ubi'), [9 * BLOCK]: image('erase-counter.ubi') }],
  ['tar', 'an archive with a program in it', { 257: 'ustar', [BLOCK]: '\x7fELF' }],
])('an undivided chip is labelled %s if it holds %s', (label, _, contents) => {
  expect(labelPartition(chipOf(rawChip(contents)), { startBlock: 0, endBlock: -1 })).toBe(label);
});

test("a table's names cannot break the config that it is written to", () => {
  const names = ['partitions', LINUX.name, 'bch4', 'bbt', 'dump_skip', '__proto__', 'a.b"]\x1b', '../x'];
  const raw = rawChip({ 0: `mtdparts=nand:${names.map((name) => `128k(${name})`)}\0` });
  const config = configWithTable(chipOf(raw), tablesOf(raw)[0]);
  const saved = parseConfig(serializeConfig({ ...config, form: { skip: 8 } })).config;
  expect(saved.partitions).toEqual(config.partitions);
  expect(saved.partitions.map(({ startBlock }) => startBlock)).toEqual([...names.keys()]);
});

test('each partition keeps the layout that its blocks had, and one with data in two is split', () => {
  const boot = { ...LINUX, name: 'boot_layout' };
  const raw = rawChip({ 0: 'mtdparts=nand:128k(a),384k(b),-(c)\0', [BLOCK]: 'x', [2 * BLOCK]: 'y' });
  const config = {
    layouts: [boot, LINUX],
    partitions: [
      { name: 'first', startBlock: 0, endBlock: 1, layout: boot.name },
      { name: 'rest', startBlock: 2, endBlock: -1, layout: LINUX.name },
    ],
  };
  const applied = configWithTable(chipOf(raw, config), tablesOf(raw, config)[0]);
  expect(spans(applied)).toBe('a 0-0, b 1-1, b_2 2-3, c 4-15');
  expect(applied.partitions.map(({ layout }) => layout)).toEqual(
    [boot, boot, LINUX, LINUX].map(({ name }) => name),
  );
});
