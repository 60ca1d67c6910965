/**
 * Airoha's and EcoNet's two tables, at either end of a reserve of the chip's last 8% of good blocks. "RAWB" lists the
 * factory-bad blocks, each of which moves all later ones up. "BMT", version 1, then replaces worn blocks by blocks of
 * the reserve. Numbers are in the byte order of the processor.
 *
 * Reference: OpenWrt, target/linux/econet/files/drivers/mtd/nand/en75_bmt.c.
 * Limits: a lost table is not rebuilt from the spare bytes, as the driver would try to.
 */
import { BYTE_ORDERS, type ByteOrder, isFilledWith, uint16At } from '../../binary/bytes';
import { padding, struct, u32, u8 } from '../../binary/struct';
import { isOneToOne, type RemapScheme, type TableReader } from './scheme';

const BMT_HEADER = struct('bmt_table_header', {
  signature: padding(3),
  version: u8,
  bad_count: u8,
  size: u8,
  checksum: u8,
  reserved: padding(13),
});
const BBT_HEADER = struct('bbt_table_header', {
  signature: padding(4),
  checksum: u32,
  version: u8,
  size: u8,
  reserved: padding(2),
});

const RESERVE_PERCENT = 8;
/** The checksum covers all slots, whose number depends on the firmware. */
const BBT_SLOTS = [1000, 250];
const TABLE_BYTES = 2048;

const sumOf = (bytes: Uint8Array) => bytes.reduce((sum, byte) => sum + byte, 0);
const words = (bytes: Uint8Array, start: number, length: number, order: ByteOrder) =>
  Array.from({ length }, (_, i) => uint16At(bytes, start + 2 * i, order));

function reserveStart(chip: TableReader): number {
  let block = chip.blockCount;
  for (let wanted = Math.floor((chip.blockCount * RESERVE_PERCENT) / 100); wanted > 0 && block > 0;) {
    if (chip.status(--block) !== 'bad') wanted--;
  }
  return block;
}

/** Only its 16-bit checksum in a 32-bit field tells the byte order. */
function readFactoryBad(chip: TableReader, block: number) {
  const bytes = chip.read(block, TABLE_BYTES);
  for (const order of chip.isReadable(block, TABLE_BYTES) ? BYTE_ORDERS : []) {
    const { checksum, version, size } = BBT_HEADER.read(bytes, 0, order);
    const sums = BBT_SLOTS.map((slots) =>
      sumOf(bytes.subarray(BBT_HEADER.size, BBT_HEADER.size + 2 * slots)),
    );
    if (sums.some((sum) => ((version + size + sum) & 0xffff) === checksum)) {
      return { block, order, bad: words(bytes, BBT_HEADER.size, size, order) };
    }
  }
  return undefined;
}

/** A later entry for a block overrules an earlier one. */
function readWorn(chip: TableReader, block: number, orders: readonly ByteOrder[]) {
  if (!chip.isReadable(block, TABLE_BYTES)) return undefined;
  const bytes = chip.read(block, TABLE_BYTES);
  const { version, size, checksum } = BMT_HEADER.read(bytes);
  const sum = sumOf(bytes.subarray(BMT_HEADER.size, BMT_HEADER.size + 4 * size));
  if (((version + size + sum) & 0xff) !== checksum) return undefined;
  for (const order of orders) {
    const entries = words(bytes, BMT_HEADER.size, 2 * size, order);
    const pairs = Array.from({ length: size }, (_, i) => [entries[2 * i], entries[2 * i + 1]] as const);
    if (pairs.every(([from, to]) => from < to && to < chip.blockCount))
      return { block, replaced: new Map(pairs) };
  }
  return undefined;
}

export const airohaBmt: RemapScheme = {
  name: 'airoha-bmt',
  title: 'Airoha BMT',
  find(chip) {
    const usualStart = chip.blockCount - Math.floor((chip.blockCount * RESERVE_PERCENT) / 100);
    const isSigned =
      chip.fromEnd().some((block) => chip.starts(block, 'BMT\x01')) ||
      [usualStart - 1, usualStart].some((block) => chip.starts(block, 'RAWB'));
    if (!isSigned) return undefined;

    const counted = reserveStart(chip);
    const searched = chip
      .fromEnd(2 * counted - chip.blockCount)
      .filter((block) => chip.status(block) !== 'bad');
    const [bbtHeads, bmtHeads] = ['RAWB', 'BMT\x01'].map((magic) =>
      searched.filter((at) => chip.starts(at, magic)),
    );
    // Of several copies the driver takes the highest that is sound.
    const factory = bbtHeads.map((block) => readFactoryBad(chip, block)).find(Boolean);
    const worn = bmtHeads
      .map((block) => readWorn(chip, block, factory ? [factory.order] : BYTE_ORDERS))
      .find(Boolean);
    const tableBlocks = [factory?.block, worn?.block].filter((block) => block !== undefined);
    const brokenBlocks = [
      ...bbtHeads.filter((block) => block > (factory?.block ?? -1)),
      ...bmtHeads.filter((block) => block > (worn?.block ?? -1)),
    ];
    const broken = (reason: string) => ({ tableBlocks, brokenBlocks, broken: reason });

    const start = Math.min(counted, factory?.block ?? counted);
    const physical = Array.from({ length: start }, (_, block) => block);
    const isUnlisted = (block: number) => chip.status(block) === 'bad' && !worn?.replaced.has(block);
    const isInUse = (block: number) => block !== factory?.block && !isFilledWith(chip.read(block, 512), 0xff);
    // A table that is absent does no harm on a chip that shows no need of it.
    if (!factory && (bbtHeads.length > 0 || physical.some(isUnlisted))) {
      return broken('no list of factory-bad blocks is sound');
    }
    if (!worn && (bmtHeads.length > 0 || searched.some((block) => block >= start && isInUse(block)))) {
      return broken('no list of worn blocks is sound');
    }
    const bad = new Set(factory?.bad);
    const blocks = physical
      .filter((block) => !bad.has(block))
      .map((block) => worn?.replaced.get(block) ?? block);
    return isOneToOne(blocks, chip) ? { tableBlocks, brokenBlocks, blocks } : broken('it uses a block twice');
  },
};
