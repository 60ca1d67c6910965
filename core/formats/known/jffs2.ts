/**
 * JFFS2, in either byte order: a log of nodes, of which one opens every written block.
 *
 * Reference: Linux, include/uapi/linux/jffs2.h.
 * Limits: it is only recognised, by a node's header and its CRC.
 */
import { includes } from 'uint8array-extras';
import { BYTE_ORDERS, type ByteOrder } from '../../binary/bytes';
import { crc32Le } from '../../binary/crc';
import { struct, u16, u32 } from '../../binary/struct';
import type { Format } from '../model/format';

const MAGIC = 0x1985;
const NODETYPE = { dirent: 0xe001, inode: 0xe002, cleanmarker: 0x2003 };

const UNKNOWN_NODE = struct('jffs2_unknown_node', { magic: u16, nodetype: u16, totlen: u32, hdr_crc: u32 });

/** The magic and the type, with which a node starts. */
function nodeStart(nodetype: number, order: ByteOrder): Uint8Array {
  return UNKNOWN_NODE.encode({ magic: MAGIC, nodetype }, order).subarray(0, UNKNOWN_NODE.offsetOf('totlen'));
}

function startsWithNode(head: Uint8Array): boolean {
  return BYTE_ORDERS.some((order) => {
    const { magic, hdr_crc } = UNKNOWN_NODE.read(head, 0, order);
    return magic === MAGIC && hdr_crc === crc32Le(0, head.subarray(0, UNKNOWN_NODE.offsetOf('hdr_crc')));
  });
}

export const jffs2: Format = {
  name: 'JFFS2',
  confirm: startsWithNode,
  marks: 'every block',
  // On NAND the clean marker lies in the spare, so an empty JFFS2 has nothing else.
  claimsErasedBlock: (spare) =>
    BYTE_ORDERS.some((order) => includes(spare, nodeStart(NODETYPE.cleanmarker, order))),
  pageSignatures: BYTE_ORDERS.flatMap((order) =>
    Object.values(NODETYPE).map((nodetype) => String.fromCharCode(...nodeStart(nodetype, order))),
  ),
};
