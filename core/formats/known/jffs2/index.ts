/**
 * JFFS2, in either byte order: a log of nodes, of which one opens every written block. It has no index, so a node
 * that is lost without a trace may have changed any file.
 *
 * Reference: Linux, include/uapi/linux/jffs2.h and fs/jffs2/summary.h.
 * Limits: the Rubin compressors, which Linux no longer writes, are not unpacked.
 */
import { includes } from 'uint8array-extras';
import { BYTE_ORDERS } from '../../../binary/bytes';
import type { Format } from '../../model/format';
import { jffs2Checksums } from './checksums';
import { readJffs2 } from './files';
import { nodeStart, NODETYPE, orderOfNode } from './nodes';

export const jffs2: Format = {
  name: 'JFFS2',
  confirm: (head) => orderOfNode(head) !== undefined,
  marks: 'every block',
  // On NAND the clean marker lies in the spare, so an empty JFFS2 has nothing else.
  claimsErasedBlock: (spare) =>
    BYTE_ORDERS.some((order) => includes(spare, nodeStart(NODETYPE.cleanmarker, order))),
  pageSignatures: BYTE_ORDERS.flatMap((order) =>
    [NODETYPE.dirent, NODETYPE.inode, NODETYPE.cleanmarker].map((type) =>
      String.fromCharCode(...nodeStart(type, order)),
    ),
  ),
  files: readJffs2,
  checksums: { inBlock: jffs2Checksums },
};
