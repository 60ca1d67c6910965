/**
 * MediaTek's Block Mapping Table, version 2. It lies in the last good block: "BMT", the version, and a 16-bit
 * physical block for each logical one. The spare says "bmt". It has no checksum.
 *
 * Reference: OpenWrt, target/linux/generic/files/drivers/mtd/nand/mtk_bmt_v2.c.
 * Limits: as for NMBM, `mediatek,bmt-remap-range` is not followed.
 */
import { uint16At } from '../../binary/bytes';
import { isOneToOne, type RemapScheme, type TableReader } from './scheme';

const MAGIC = 'BMT\x02';
/** The last two logical blocks are for the vendor's partition table. */
const PMT_BLOCKS = 2;

function isSigned(chip: TableReader, block: number): boolean {
  return chip.starts(block, MAGIC) && (!chip.hasSpare || chip.hasSpareSignature(block, 'bmt'));
}

/** The table's length is stored nowhere. Entries past it are as they were cleared: all ones, or zeros. */
function readCopy(chip: TableReader, block: number): number[] | undefined {
  const bytes = chip.read(block, 2 * chip.blockCount, MAGIC.length);
  const entries = Array.from({ length: bytes.length >> 1 }, (_, i) => uint16At(bytes, 2 * i, 'little'));
  const blocks = entries.slice(0, entries.findLastIndex((entry) => entry !== 0xffff && entry !== 0) + 1);
  const isWhole = chip.isReadable(block, MAGIC.length + 2 * blocks.length) && blocks.length > PMT_BLOCKS;
  return isWhole && isOneToOne([...blocks, block], chip) ? blocks : undefined;
}

export const mediatekBmt: RemapScheme = {
  name: 'mediatek-bmt',
  title: 'MediaTek BMT',
  find(chip) {
    const signed = chip.fromEnd().filter((block) => isSigned(chip, block));
    if (signed.length === 0) return undefined;
    // The table moves down only when its block fails, so the driver takes the highest that it can read.
    const brokenBlocks: number[] = [];
    for (const block of signed) {
      const blocks = chip.status(block) === 'bad' ? undefined : readCopy(chip, block);
      if (blocks) return { tableBlocks: [block], brokenBlocks, blocks, hidden: PMT_BLOCKS };
      brokenBlocks.push(block);
    }
    return { tableBlocks: [], brokenBlocks, broken: 'no copy of it is sound' };
  },
};
