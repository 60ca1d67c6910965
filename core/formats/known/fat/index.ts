/**
 * FAT12, FAT16 and FAT32, with long names.
 *
 * Reference: Linux, include/uapi/linux/msdos_fs.h.
 * Limits: it has no checksums. Deleted entries are not listed. A short name keeps the bytes of its code page.
 */
import { hasSignature } from '../../../binary/bytes';
import { type Format, magicsAt } from '../../model/format';
import { readFat } from './files';
import { isBootSector } from './table';

/** Only a convention, which some cameras and players do not keep. */
const TYPE_NAMES = [...magicsAt(54, 'FAT12   ', 'FAT16   '), ...magicsAt(82, 'FAT32   ')];

export const fat: Format = {
  name: 'FAT',
  confirm: (head) =>
    TYPE_NAMES.some(({ offset, bytes }) => hasSignature(head, offset, bytes)) || isBootSector(head),
  storesPlainFiles: true,
  files: readFat,
};
