/**
 * YAFFS2, in either byte order. It has no magic, so it is known by a page that reads as an object's header. Each
 * page ("chunk") has tags that name its object and its place in it, and the newest chunk for a place counts.
 *
 * Reference: the yaffs2 sources, yaffs_guts.h, yaffs_packedtags2.c and yaffs_summary.c.
 * Limits: its data has no checksum, so only the ECC vouches for it. A checkpoint is not used. YAFFS1 is not read.
 */
import type { Format } from '../../model/format';
import { readYaffs2 } from './files';
import { orderOfHeader } from './header';

export const yaffs2: Format = {
  name: 'YAFFS2',
  confirm(head, { pageSize }) {
    for (let offset = 0; offset < head.length; offset += pageSize || head.length) {
      if (orderOfHeader(head.subarray(offset))) return true;
    }
    return false;
  },
  marks: 'some blocks',
  storesPlainFiles: true,
  needsSpare: true,
  files: readYaffs2,
};
