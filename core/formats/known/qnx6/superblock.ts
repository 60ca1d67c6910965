/**
 *     0            0x2000       0x3000
 *     | boot block | superblock | numbered blocks … | the other superblock |
 */
import { alignUp, BYTE_ORDERS, type ByteOrder, hasSignature, signatureOf } from '../../../binary/bytes';
import { msbFirstCrc } from '../../../binary/crc';
import { arrayOf, padding, type Parsed, struct, u32, u64, u8 } from '../../../binary/struct';
import type { Extent, Volume } from '../../../volume';
import { readerOf } from '../../reader';

export const BOOT_MAGIC = '\xeb\x10\x90\0';
export const SUPER_MAGICS = BYTE_ORDERS.map((order) => signatureOf(0x68191122, order));
export const FIRST_SUPERBLOCK = 0x2000;
const SUPERBLOCK_AREA = 0x1000;
const SECTOR_BYTES = 512;
const BLOCK_SIZES = [512, 1024, 2048, 4096, 8192, 16384, 32768, 65536];

const BOOT_BLOCK = struct('qnx6_boot_block', { opening: padding(8), sblk0: u32, sblk1: u32 });
export const POINTERS = arrayOf(u32, 16);
const ROOT_NODE = struct('qnx6_root_node', { size: u64, ptr: POINTERS, levels: u8, rest: padding(7) });
const SUPER_BLOCK = struct('qnx6_super_block', {
  sb_magic: u32,
  sb_checksum: u32,
  sb_serial: u64,
  times_and_id: padding(32),
  sb_blocksize: u32,
  sb_num_inodes: u32,
  sb_free_inodes: u32,
  sb_num_blocks: u32,
  sb_free_blocks: u32,
  sb_allocgroup: u32,
  Inode: ROOT_NODE.field,
  Bitmap: ROOT_NODE.field,
  Longfile: ROOT_NODE.field,
});

/** What leads to the blocks of a file, or of a table. */
export type BlockTree = Pick<Parsed<typeof ROOT_NODE>, 'size' | 'ptr' | 'levels'>;

export interface Superblock extends Parsed<typeof SUPER_BLOCK> {
  readonly order: ByteOrder;
  /** Of block 0. */
  readonly dataStart: number;
  /** Of the whole file system. */
  readonly length: number;
}

function superblockAt(volume: Volume, offset: number): Superblock | undefined {
  const stored = readerOf(volume)(offset, SECTOR_BYTES);
  const order = BYTE_ORDERS[SUPER_MAGICS.findIndex((magic) => hasSignature(stored, 0, magic))];
  if (!order || stored.length < SECTOR_BYTES) return undefined;
  const fields = SUPER_BLOCK.read(stored, 0, order);
  const crc = msbFirstCrc(stored.subarray(SUPER_BLOCK.offsetOf('sb_serial')), 32, 0x04c11db7, 0);
  if (crc !== fields.sb_checksum || !BLOCK_SIZES.includes(fields.sb_blocksize)) return undefined;
  const dataStart = alignUp(FIRST_SUPERBLOCK + SUPERBLOCK_AREA, fields.sb_blocksize);
  return {
    ...fields,
    order,
    dataStart,
    length: dataStart + fields.sb_num_blocks * fields.sb_blocksize + SUPERBLOCK_AREA,
  };
}

/** The newest first. `unsound` is the place of one that cannot be read. */
export function soundSuperblocks(volume: Volume): { sound: Superblock[]; unsound?: Extent } {
  const first = superblockAt(volume, FIRST_SUPERBLOCK);
  const { sblk0, sblk1 } = BOOT_BLOCK.read(readerOf(volume)(0, BOOT_BLOCK.size));
  const byBootBlock = FIRST_SUPERBLOCK + Math.max(1, sblk1 - sblk0) * SECTOR_BYTES;
  const byFirst = first && first.length - SUPERBLOCK_AREA;
  const second = superblockAt(volume, byFirst ?? byBootBlock) ?? superblockAt(volume, byBootBlock);
  const sound = [first, second]
    .filter((each) => each !== undefined)
    .sort((a, b) => b.sb_serial - a.sb_serial);
  return {
    sound,
    unsound: first && second ? undefined : { offset: byFirst ?? FIRST_SUPERBLOCK, length: SECTOR_BYTES },
  };
}
