/**
 * The i.MX boot ROM's Discovered Bad Block Table: the blocks that it steps over while it loads a copy of the firmware.
 * Its header starts a block behind the FCBs, and its list lies four pages on. Neither has a checksum in use.
 *
 * Reference: U-Boot, arch/arm/mach-imx/cmd_nandbcb.c and arch/arm/include/asm/mach-imx/imx-nandbcb.h.
 * Limits: copies are taken from the first 16 blocks, in which older U-Boots put the header on the second page.
 */
import { hasSignature, uint32At } from '../../binary/bytes';
import { struct, u32 } from '../../binary/struct';
import type { RemapScheme, TableReader } from './scheme';

const DBBT_BLOCK = struct('dbbt_block', {
  checksum: u32,
  fingerprint: u32,
  version: u32,
  numberbb: u32,
  dbbtpages: u32,
});

const SEARCHED_BLOCKS = 16;
const LIST_PAGE = 4;
/** The list's page starts with the number of the chip, and then that of its entries. */
const [COUNT_OFFSET, ENTRIES_OFFSET] = [4, 8];

function headerOffset(chip: TableReader, block: number): number | undefined {
  return [0, chip.pageSize].find((offset) =>
    hasSignature(
      chip.read(block, DBBT_BLOCK.size, offset),
      DBBT_BLOCK.offsetOf('fingerprint'),
      'DBBT\0\0\0\x01',
    ),
  );
}

function readList(chip: TableReader, block: number, offset: number): number[] | undefined {
  if (!chip.isReadable(block, DBBT_BLOCK.size, offset)) return undefined;
  if (DBBT_BLOCK.read(chip.read(block, DBBT_BLOCK.size, offset)).dbbtpages === 0) return [];
  const start = offset + LIST_PAGE * chip.pageSize;
  if (!chip.isReadable(block, chip.pageSize, start)) return undefined;
  const page = chip.read(block, chip.pageSize, start);
  const length = uint32At(page, COUNT_OFFSET, 'little');
  if (ENTRIES_OFFSET + 4 * length > page.length) return undefined;
  const listed = Array.from({ length }, (_, i) => uint32At(page, ENTRIES_OFFSET + 4 * i, 'little'));
  return listed.every((entry, i) => i === 0 || entry > listed[i - 1]) ? listed : undefined;
}

export const imxDbbt: RemapScheme = {
  name: 'imx-dbbt',
  title: 'i.MX DBBT',
  find(chip) {
    const brokenBlocks: number[] = [];
    // All copies are written at once, and the ROM takes the first that it can read.
    for (let block = 0; block < Math.min(SEARCHED_BLOCKS, chip.blockCount); block++) {
      const offset = headerOffset(chip, block);
      if (offset === undefined) continue;
      const skipped = readList(chip, block, offset);
      if (skipped) return { tableBlocks: [block], brokenBlocks, skipped };
      brokenBlocks.push(block);
    }
    return brokenBlocks.length > 0
      ? { tableBlocks: [], brokenBlocks, broken: 'no copy of it is sound' }
      : undefined;
  },
};
