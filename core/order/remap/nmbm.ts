/**
 * MediaTek's NAND Mapped-Block Management. The last sixteenth of the chip is its own: two copies of a table from the
 * bottom up, spare blocks from the top down, and a signature on every page of the last good block.
 *
 * Reference: OpenWrt, target/linux/generic/files/drivers/mtd/nand/mtk_bmt_nmbm.c.
 * Limits: a device tree can exempt ranges from the mapping (`mediatek,bmt-remap-range`), which is not followed.
 */
import { concatUint8Arrays } from 'uint8array-extras';
import { hasSignature, uint32At } from '../../binary/bytes';
import { crc32Le } from '../../binary/crc';
import { type Parsed, struct, u32, u64 } from '../../binary/struct';
import { isOneToOne, type RemapScheme, type TableReader, UNMAPPED } from './scheme';

const HEADER = struct('nmbm_header', { magic: u32, version: u32, size: u32, checksum: u32 });
const SIGNATURE = struct('nmbm_signature', {
  ...HEADER.fields,
  nand_size: u64,
  block_size: u32,
  page_size: u32,
  spare_size: u32,
  mgmt_start_pb: u32,
});
const INFO_TABLE = struct('nmbm_info_table_header', {
  ...HEADER.fields,
  write_count: u32,
  state_table_off: u32,
  mapping_table_off: u32,
});

const ENTRY_BYTES = 4;
/** The table of a chip of a million blocks. */
const MOST_TABLE_BYTES = 5 << 20;

/** The checksum covers `size` bytes, with its own field as 0. */
function checksumHolds(bytes: Uint8Array): boolean {
  const { size, checksum } = HEADER.read(bytes);
  if (size < HEADER.size || size > bytes.length) return false;
  const covered = bytes.slice(0, size).fill(0, HEADER.offsetOf('checksum'), HEADER.size);
  return crc32Le(0, covered) === checksum;
}

function readSignature(chip: TableReader, block: number): Parsed<typeof SIGNATURE> | undefined {
  for (let offset = 0; offset < chip.blockSize; offset += chip.pageSize) {
    const page = chip.read(block, chip.pageSize, offset);
    if (SIGNATURE.fits(page) && hasSignature(page, 0, 'NMM0') && checksumHolds(page))
      return SIGNATURE.read(page);
  }
  return undefined;
}

/** A long table goes on in the next good block. */
function tableBytes(chip: TableReader, first: number): Uint8Array {
  const size = Math.min(HEADER.read(chip.read(first, HEADER.size)).size, MOST_TABLE_BYTES);
  const parts = [chip.read(first, Math.max(INFO_TABLE.size, Math.min(size, chip.blockSize)))];
  for (let block = first + 1; block < chip.blockCount && parts.length * chip.blockSize < size; block++) {
    if (chip.status(block) !== 'bad') parts.push(chip.read(block, chip.blockSize));
  }
  return concatUint8Arrays(parts);
}

function readCopy(chip: TableReader, block: number, mostBlocks: number) {
  const bytes = tableBytes(chip, block);
  const { size, write_count, mapping_table_off: start } = INFO_TABLE.read(bytes);
  if (!checksumHolds(bytes) || start >= size) return undefined;
  const length = Math.min(mostBlocks, Math.floor((size - start) / ENTRY_BYTES));
  const entries = Array.from({ length }, (_, i) => uint32At(bytes, start + i * ENTRY_BYTES, 'little') | 0);
  const blocks = entries.slice(0, entries.findLastIndex((entry) => entry !== UNMAPPED) + 1);
  return isOneToOne(blocks, chip) ? { block, writeCount: write_count, blocks } : undefined;
}

export const nmbm: RemapScheme = {
  name: 'nmbm',
  title: 'NMBM',
  find(chip) {
    const usualStart = Math.floor((chip.blockCount * 15) / 16);
    const signed = chip.fromEnd().filter((block) => chip.starts(block, 'NMM0'));
    const isNear = [usualStart, usualStart + 1].some((block) => chip.starts(block, 'NMM1'));
    if (signed.length === 0 && !isNear) return undefined;

    const signature = signed.map((block) => readSignature(chip, block)).find(Boolean);
    if (signature && signature.block_size !== chip.blockSize) {
      const broken = `it is for blocks of ${signature.block_size} bytes, and the layout's have ${chip.blockSize}`;
      return { tableBlocks: [], brokenBlocks: signed.slice(0, 1), broken };
    }
    const lowest = signature?.mgmt_start_pb ?? Math.floor(chip.blockCount / 2);
    const heads = chip
      .fromEnd(lowest)
      .filter((block) => chip.starts(block, 'NMM1'))
      .reverse();
    const copies = heads.flatMap((block) => readCopy(chip, block, signature ? lowest : heads[0]) ?? []);
    const brokenBlocks = heads.filter((head) => !copies.some(({ block }) => block === head));
    // A block that wore out keeps the copy that it held, and the driver does not look there.
    const newest = copies
      .filter(({ block }) => chip.status(block) !== 'bad')
      .toSorted((a, b) => b.writeCount - a.writeCount)
      .at(0);
    if (newest) return { tableBlocks: [newest.block], brokenBlocks, blocks: newest.blocks };
    const broken = heads.length > 0 ? 'no copy of it is sound' : 'its signature is there, but no copy of it';
    return { tableBlocks: [], brokenBlocks: heads.length > 0 ? heads : signed, broken };
  },
};
