/**
 * SquashFS, in either byte order. "shsq" and "qshs" mark vendors' variants.
 *
 * Reference: Linux, fs/squashfs/squashfs_fs.h.
 * Limits: it is only recognised, by its magic.
 */
import { type Format, magicsAt } from '../model/format';

export const squashfs: Format = {
  name: 'SquashFS',
  magics: magicsAt(0, 'hsqs', 'sqsh', 'shsq', 'qshs'),
};
