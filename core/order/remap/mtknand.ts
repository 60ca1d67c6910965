/**
 * The list of bad blocks that MediaTek's older drivers keep in one of the last five blocks. Its page has "mtknand" in
 * the spare, and two bits for each block, which are 00 for a good one. It has no checksum.
 *
 * Reference: OpenWrt, target/linux/generic/files/drivers/mtd/nand/mtk_bmt_bbt.c.
 * Limits: blocks are skipped within each partition, where the driver goes by `mediatek,bmt-remap-range`.
 */
import type { RemapScheme } from './scheme';

const SEARCHED_BLOCKS = 5;
const BLOCKS_PER_BYTE = 4;

export const mtknand: RemapScheme = {
  name: 'mtknand',
  title: 'mtknand',
  find(chip) {
    const signed = chip
      .fromEnd(chip.blockCount - SEARCHED_BLOCKS)
      .filter((block) => chip.hasSpareSignature(block, 'mtknand') && chip.status(block) !== 'bad');
    if (signed.length === 0) return undefined;
    const length = Math.ceil(chip.blockCount / BLOCKS_PER_BYTE);
    const block = signed.find((each) => chip.isReadable(each, length));
    const brokenBlocks = signed.filter((each) => each > (block ?? -1));
    if (block === undefined) return { tableBlocks: [], brokenBlocks, broken: 'no copy of it is sound' };
    const bits = chip.read(block, length);
    const isListed = (each: number) =>
      (bits[Math.floor(each / BLOCKS_PER_BYTE)] >> (2 * (each % BLOCKS_PER_BYTE))) & 3;
    return { tableBlocks: [block], brokenBlocks, skipped: chip.fromEnd(0).filter(isListed).reverse() };
  },
};
