/**
 * FAT12, FAT16 and FAT32.
 *
 * Reference: Linux, include/uapi/linux/msdos_fs.h.
 * Limits: it is only recognised, by the name of its type in the boot sector.
 */
import { type Format, magicsAt } from '../model/format';

export const fat: Format = {
  name: 'FAT',
  magics: [...magicsAt(54, 'FAT12   ', 'FAT16   '), ...magicsAt(82, 'FAT32   ')],
  storesPlainFiles: true,
};
