/**
 * CramFS, in either byte order.
 *
 * Reference: Linux, include/uapi/linux/cramfs_fs.h.
 * Limits: it is only recognised, and not where 512 bytes of boot code come first.
 */
import { type Format, magicsAt } from '../model/format';

export const cramfs: Format = {
  name: 'CramFS',
  magics: magicsAt(0, '\x45\x3d\xcd\x28', '\x28\xcd\x3d\x45'),
};
