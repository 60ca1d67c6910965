/** The structs of versions 3 and 4, by the widths of their fields. Version 3 packs them tighter. */
import type { BitFields } from '../../../binary/bit-fields';
import type { EntryType } from '../../model/files';

export const VERSION_OFFSET = 28;

export const SUPER_BLOCK_4 = {
  ...{ s_magic: 32, inodes: 32, mkfs_time: 32, block_size: 32, fragments: 32 },
  ...{ compression: 16, block_log: 16, flags: 16, no_ids: 16, s_major: 16, s_minor: 16 },
  ...{ root_inode: 64, bytes_used: 64, id_table_start: 64, xattr_id_table_start: 64 },
  ...{ inode_table_start: 64, directory_table_start: 64, fragment_table_start: 64 },
};

export const SUPER_BLOCK_3 = {
  ...{
    s_magic: 32,
    inodes: 32,
    starts_of_version_2: 160,
    s_major: 16,
    s_minor: 16,
    block_size_1: 16,
    block_log: 16,
  },
  ...{ flags: 8, no_uids: 8, no_guids: 8, mkfs_time: 32, root_inode: 64, block_size: 32, fragments: 32 },
  ...{ fragment_table_start_2: 32, bytes_used: 64, uid_start: 64, guid_start: 64 },
  ...{ inode_table_start: 64, directory_table_start: 64, fragment_table_start: 64 },
};

export const FRAGMENT_ENTRY = { start_block: 64, size: 32, unused: 32 };
export const XATTR_ID = { xattr: 64, count: 32, size: 32 };

export interface Version {
  readonly base: BitFields;
  /** What follows `base`, by `inode_type`. */
  readonly inodes: Partial<Record<number, readonly [EntryType, BitFields]>>;
  readonly dirHeader: BitFields;
  readonly dirEntry: BitFields;
}

const IPC = { nlink: 32 };
const LINK = { nlink: 32, symlink_size: 32 };
const DEVICE = { nlink: 32, rdev: 32 };

export const VERSIONS: Partial<Record<number, Version>> = {
  3: {
    base: { inode_type: 4, mode: 12, uid: 8, guid: 8, mtime: 32, inode_number: 32 },
    inodes: {
      1: ['dir', { nlink: 32, file_size: 19, offset: 13, start_block: 32, parent_inode: 32 }],
      2: ['file', { start_block: 64, fragment: 32, offset: 32, file_size: 32 }],
      3: ['symlink', { nlink: 32, symlink_size: 16 }],
      4: ['block', { nlink: 32, rdev: 16 }],
      5: ['char', { nlink: 32, rdev: 16 }],
      6: ['fifo', IPC],
      7: ['socket', IPC],
      8: ['dir', { nlink: 32, file_size: 27, offset: 13, start_block: 32, i_count: 16, parent_inode: 32 }],
      9: ['file', { nlink: 32, start_block: 64, fragment: 32, offset: 32, file_size: 64 }],
    },
    dirHeader: { count: 8, start_block: 32, inode_number: 32 },
    dirEntry: { offset: 13, type: 3, size: 8, inode_number: 16 },
  },
  4: {
    base: { inode_type: 16, mode: 16, uid: 16, guid: 16, mtime: 32, inode_number: 32 },
    inodes: {
      1: ['dir', { start_block: 32, nlink: 32, file_size: 16, offset: 16, parent_inode: 32 }],
      2: ['file', { start_block: 32, fragment: 32, offset: 32, file_size: 32 }],
      3: ['symlink', LINK],
      4: ['block', DEVICE],
      5: ['char', DEVICE],
      6: ['fifo', IPC],
      7: ['socket', IPC],
      8: [
        'dir',
        { nlink: 32, file_size: 32, start_block: 32, parent_inode: 32, i_count: 16, offset: 16, xattr: 32 },
      ],
      9: [
        'file',
        { start_block: 64, file_size: 64, sparse: 64, nlink: 32, fragment: 32, offset: 32, xattr: 32 },
      ],
      10: ['symlink', LINK],
      11: ['block', { ...DEVICE, xattr: 32 }],
      12: ['char', { ...DEVICE, xattr: 32 }],
      13: ['fifo', { ...IPC, xattr: 32 }],
      14: ['socket', { ...IPC, xattr: 32 }],
    },
    dirHeader: { count: 32, start_block: 32, inode_number: 32 },
    dirEntry: { offset: 16, inode_number: 16, type: 16, size: 16 },
  },
};
