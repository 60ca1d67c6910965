import { isFilledWith, type ByteOrder, BYTE_ORDERS, signatureFlips } from '../../../binary/bytes';
import type { Extent } from '../../../volume';
import { type Checksum, crcChecksum } from '../../model/checksum';
import { isTorn } from '../../model/scars';
import {
  dataOf,
  isNode,
  jffs2Crc,
  type Node,
  nodeAt,
  nodeStart,
  NODETYPE,
  orderOfNode,
  UNKNOWN_NODE,
  walkNodes,
} from './nodes';

const name = 'JFFS2 node';
/** Chance gives a node's magic and type with this few flips once in a million. */
const MAGIC_FLIPS = 2;

const STARTS = BYTE_ORDERS.flatMap((order) =>
  Object.values(NODETYPE).map((type) => ({ order, text: String.fromCharCode(...nodeStart(type, order)) })),
);
const resemblance = (block: Uint8Array, offset: number) =>
  STARTS.find(({ text }) => signatureFlips(block, offset, text) <= MAGIC_FLIPS);

/** The first of its CRCs that fails. Once that is mended, the next may show. */
function ofBrokenNode(block: Uint8Array, node: Node, order: ByteOrder): Checksum {
  const { offset, length, crcs } = node;
  if (!crcs || offset + length > block.length)
    return { name, offset, length: block.length - offset, state: 'cut' };
  if (node.isRetired || isTorn((at, count) => block.subarray(at, at + count), offset + length))
    return { name, offset, length, state: 'trace' };
  const [covered, storedAt] = node.isHeaderSound
    ? [dataOf(node, order), crcs.dataCrc ?? 0]
    : [{ offset: 0, length: crcs.covered }, crcs.headerCrc];
  if (covered.offset + covered.length > length || length < crcs.size)
    return { name, offset, length, state: 'fails' };
  const place = {
    offset: offset + covered.offset,
    length: covered.length,
    storedAt: offset + storedAt,
    order,
  };
  return crcChecksum(
    name,
    block,
    place,
    jffs2Crc,
    node.isHeaderSound ? { offset, length } : { offset, length: crcs.size },
  );
}

/** Of the nodes in a block that starts with one. */
export function jffs2Checksums(block: Uint8Array): Checksum[] {
  const order = orderOfNode(block) ?? resemblance(block, 0)?.order;
  if (!order) return [];
  const read = (offset: number, length: number) => block.subarray(offset, offset + length);
  const found = [...walkNodes(read, block.length, order)];
  if (!found.some(isNode)) return [];

  function ofJunk({ offset, length }: Extent, isLast: boolean): Checksum[] {
    // Other content, or the mark that ends an image, may follow the last node.
    if (isFilledWith(read(offset, length), 0) || (isLast && !resemblance(block, offset))) return [];
    if (length < UNKNOWN_NODE.size) return [{ name, offset, length, state: 'trace' }];
    const covered = UNKNOWN_NODE.offsetOf('hdr_crc');
    const place = { offset, length: covered, storedAt: offset + covered, order: order as ByteOrder };
    const header = crcChecksum(name, block, place, jffs2Crc, { offset, length });
    return [{ ...header, state: 'fails', holdsNow: () => nodeAt(read, offset, place.order) !== undefined }];
  }

  return found.flatMap((each, i) => {
    if (!isNode(each)) return ofJunk(each, i === found.length - 1);
    if (!each.isSound) return ofBrokenNode(block, each, order);
    return { name, offset: each.offset, length: each.crcs ? each.length : UNKNOWN_NODE.size, state: 'holds' };
  });
}
