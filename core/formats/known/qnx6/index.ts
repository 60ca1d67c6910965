/**
 * QNX's power-safe file system, in either byte order. It never overwrites a block in use. Its two superblocks are
 * written in turn, and the newer leads to the present tree.
 *
 * Reference: Linux, Documentation/filesystems/qnx6.rst and include/linux/qnx6_fs.h.
 * Limits: only the superblocks have a checksum. The older tree, encrypted files and Audi's MMI variant are not read.
 */
import { type Format, magicsAt } from '../../model/format';
import { readQnx6 } from './files';
import { BOOT_MAGIC, FIRST_SUPERBLOCK, soundSuperblocks, SUPER_MAGICS } from './superblock';

export const qnx6: Format = {
  name: 'QNX6',
  magics: [...magicsAt(0, BOOT_MAGIC), ...magicsAt(FIRST_SUPERBLOCK, ...SUPER_MAGICS)],
  confirm: (_, volume) => soundSuperblocks(volume).sound.length > 0,
  storesPlainFiles: true,
  files: readQnx6,
};
