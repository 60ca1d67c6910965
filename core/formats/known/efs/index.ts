/**
 * QNX's embedded flash file system (EFS, also FFS3), in either byte order. A file is a chain of extents, and a folder
 * is a file whose extents are its entries.
 *
 * Reference: QNX Neutrino, <fs/f3s_spec.h>.
 * Limits: it has no checksums. Deleted extents, execute-in-place files and the forms for NOR with ECC are not read.
 */
import { type Format, magicsAt } from '../../model/format';
import { readEfs } from './files';
import { UNIT_MAGICS, unitInfoOf } from './units';

export const efs: Format = {
  name: 'QNX EFS',
  magics: magicsAt(0, ...UNIT_MAGICS),
  confirm: (head) => unitInfoOf(head) !== undefined,
  storesPlainFiles: true,
  files: readEfs,
};
