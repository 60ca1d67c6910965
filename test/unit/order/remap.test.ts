/** Remap tables, built here byte by byte from their drivers' structs. Each block of data is filled with its own address. */
import { crc32 } from 'node:zlib';
import { expect } from 'vitest';
import { Encoder } from '../../../core/ecc/encoder';
import { assess } from '../../../core/findings';
import { configOf, PAGE, RAW, test } from '../engine/support';
import { words } from '../formats/support';
import { presetLayout } from './support';

const [BLOCKS, PAGES] = [128, 8];
const LAYOUT = presetLayout('linux_hamming', PAGE, PAGES);
const CONFIG = configOf({ boot: [0, 1], data: [2, 7] }, LAYOUT);
const halves = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer);
const text = (bytes: string) => Buffer.from(bytes, 'latin1');
const sum = (bytes: Uint8Array) => bytes.reduce((total, byte) => total + byte, 0);
const upTo = (count: number) => [...Array(count).keys()];

function chip(tables: Record<number, Uint8Array>, { bad = [3], standIns = [], spares = {} } = {}) {
  const user = Buffer.alloc(BLOCKS * PAGES * PAGE, 0xff);
  for (const block of [...upTo(10), ...standIns])
    user.fill(block, block * PAGES * PAGE, (block + 1) * PAGES * PAGE);
  for (const [block, table] of Object.entries(tables)) user.set(table, Number(block) * PAGES * PAGE);
  const raw = Buffer.from(new Encoder(LAYOUT).encode(user, 0));
  for (const block of bad) raw[block * PAGES * RAW + PAGE] = 0;
  for (const [block, signature] of Object.entries(spares))
    raw.write(signature, Number(block) * PAGES * RAW + PAGE + 3);
  return raw;
}

async function exported({ engine, open, folder }, raw: Uint8Array, badBlocks?) {
  const { findings, partitions } = await engine.export(await open(raw), {
    config: CONFIG,
    directory: folder.path('out'),
    force: true,
    badBlocks,
  });
  const data = partitions[1].output ? folder.read('out', 'data.bin') : [];
  const blocks = upTo(data.length / (PAGES * PAGE)).map((i) => data[i * PAGES * PAGE]);
  return { blocks, scheme: partitions[1].blockMap.scheme, status: assess(findings).status };
}

function nmbmRecord(magic: string, body: Buffer) {
  const record = Buffer.concat([text(magic), words(1, 16 + body.length, 0), body]);
  record.writeInt32LE(~crc32(record, 0xffffffff), 12);
  return record;
}
const nmbmTable = (count: number, map: number[]) =>
  nmbmRecord('NMM1', words(count, 32, 64, 0, ...Array(8).fill(0), ...map));
const NMBM = {
  120: nmbmTable(
    1,
    upTo(119).map((block) => block + Number(block >= 3)),
  ),
  123: nmbmTable(
    2,
    upTo(119).map((block) => (block === 5 ? 125 : block + Number(block >= 3))),
  ),
  127: nmbmRecord('NMM0', words(BLOCKS * PAGES * PAGE, 0, PAGES * PAGE, PAGE, 64, 120)),
};
const spoilt = (table: Buffer) => Buffer.from(table).fill(7, 70, 71);

test('of NMBM, the newest sound copy counts, and none is a fault', async ({ engine, open, folder }) => {
  const read = (tables, badBlocks?) =>
    exported({ engine, open, folder }, chip(tables, { standIns: [125] }), badBlocks);
  expect(await read(NMBM)).toEqual({ scheme: 'nmbm', blocks: [2, 4, 5, 125, 7, 8], status: 0 });
  expect(await read({ ...NMBM, 123: spoilt(NMBM[123]) })).toMatchObject({ blocks: [2, 4, 5, 6, 7, 8] });
  expect(await read({ ...NMBM, 120: spoilt(NMBM[120]), 123: spoilt(NMBM[123]) })).toMatchObject({
    status: 1,
  });
  expect(await read(NMBM, 'keep')).toMatchObject({ scheme: 'keep', blocks: [2, 3, 4, 5, 6, 7] });
});

test('under NMBM, tables and searches go by logical blocks', async ({ engine, open }) => {
  const line = text('\0mtdparts=nand:32k(boot),-(data)\0');
  const seam = Buffer.concat([Buffer.alloc(PAGES * PAGE - 9, 5), line.subarray(0, 9)]);
  const dump = await open(chip({ ...NMBM, 5: seam, 125: line.subarray(9) }));
  const [table] = (await engine.findTables(dump, configOf(undefined, LAYOUT))).tables;
  expect([table.partitions.at(-1), table.places[0].block]).toMatchObject([
    { startBlock: 2, endBlock: 118 },
    5,
  ]);
  const search = (pattern) =>
    engine.search(dump, CONFIG, { pattern, direction: 'forward', from: { page: 0, offset: -1 } });
  expect(await search(line)).toEqual({ page: 6 * PAGES - 1, offset: PAGE - 9 });
  expect(await search(text('(data)'))).toMatchObject({ page: 125 * PAGES });
});

test("MediaTek's BMT v2 is followed, unless it uses a block twice", async ({ engine, open, folder }) => {
  const read = (standIn: number) => {
    const table = Buffer.concat([text('BMT\x02'), halves(...upTo(120).with(3, standIn))]);
    return exported(
      { engine, open, folder },
      chip({ 127: table }, { standIns: [124], spares: { 127: 'bmt' } }),
    );
  };
  expect(await read(124)).toEqual({ scheme: 'mediatek-bmt', blocks: [2, 124, 4, 5, 6, 7], status: 0 });
  expect(await read(4)).toMatchObject({ status: 1 });
});

test.for(['little', 'big'])(
  "Airoha's two tables are followed, %s-endian",
  async (order, { engine, open, folder }) => {
    const inOrder = (bytes: Buffer, width: 16 | 32) => (order === 'big' ? bytes[`swap${width}`]() : bytes);
    const slots = inOrder(halves(3, ...Array(999).fill(0)), 16);
    const factory = Buffer.concat([
      text('RAWB'),
      inOrder(words(2 + sum(slots)), 32),
      Buffer.of(1, 1, 0, 0),
      slots,
    ]);
    const pairs = inOrder(halves(6, 124), 16);
    const read = (checksum: number) => {
      const worn = Buffer.concat([text('BMT\x01'), Buffer.of(1, 1, checksum), Buffer.alloc(13), pairs]);
      return exported(
        { engine, open, folder },
        chip({ 118: factory, 127: worn }, { bad: [3, 6], standIns: [124] }),
      );
    };
    expect(await read(2 + sum(pairs))).toEqual({
      scheme: 'airoha-bmt',
      blocks: [2, 4, 5, 124, 7, 8],
      status: 0,
    });
    expect(await read(0)).toMatchObject({ status: 1 });
  },
);

test("blocks that i.MX's DBBT or mtknand lists are skipped, though they have no marker", async ({
  engine,
  open,
  folder,
}) => {
  const dbbt = Buffer.alloc(5 * PAGE);
  dbbt.set(Buffer.concat([words(0), text('DBBT'), words(0x01000000, 0, 1)]));
  dbbt.set(words(0, 1, 4), 4 * PAGE);
  const bits = Buffer.alloc(BLOCKS / 4).fill(0b11, 1, 2);
  for (const [scheme, raw] of Object.entries({
    'imx-dbbt': chip({ 1: dbbt }, { bad: [] }),
    mtknand: chip({ 127: bits }, { bad: [], spares: { 127: 'mtknand' } }),
  }))
    expect(await exported({ engine, open, folder }, raw)).toEqual({
      scheme,
      blocks: [2, 3, 5, 6, 7],
      status: 0,
    });
});
