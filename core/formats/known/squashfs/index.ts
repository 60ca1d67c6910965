/**
 * SquashFS 3 and 4, in either byte order. "shsq", "qshs" and "sqlz" mark vendors' variants.
 *
 * Reference: Linux, fs/squashfs/squashfs_fs.h; squashfs-tools, squashfs_compat.h.
 * Limits: versions 1 and 2 are named and not read. Only zlib and xz have checksums of their own.
 */
import { type Format, magicsAt } from '../../model/format';
import { readSquashfs } from './files';
import { readSuperBlock } from './image';

export const squashfs: Format = {
  name: 'SquashFS',
  magics: magicsAt(0, 'hsqs', 'sqsh', 'shsq', 'qshs', 'sqlz', 'zlqs', 'hsqt', 'tqsh'),
  files: readSquashfs,
  statedLength: (volume) => readSuperBlock(volume).fields.bytes_used,
};
