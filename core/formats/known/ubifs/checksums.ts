import { type Checksum, crcChecksum } from '../../model/checksum';
import { isTorn } from '../../model/scars';
import { CH, CRC_START, isNode, nodeAt, nodeCrc, walkLeb } from './nodes';

const name = 'UBIFS node';

/** Of the nodes in a LEB that starts at `from`. None if it does not start with one. */
export function ubifsChecksums(block: Uint8Array, from = 0): Checksum[] {
  if (!nodeAt(block, from)) return [];
  const read = (offset: number, length: number) => block.subarray(offset, offset + length);
  return Array.from(walkLeb(block, from), (found): Checksum => {
    const { offset } = found;
    if (isNode(found)) return { name, offset, length: found.bytes.length, state: 'holds' };
    // Where the header is broken too, the node is taken to reach to the next sound one.
    const length =
      found.node?.bytes.length ??
      block.subarray(offset, offset + found.length).findLastIndex((byte) => byte !== 0xff) + 1;
    if (found.node && isTorn(read, offset + length)) return { name, offset, length, state: 'trace' };
    // It may go on where a dump ends, or where the block's size is taken too small.
    if (!found.node && offset + length === block.length) return { name, offset, length, state: 'cut' };
    // The flip may be in its length, so the node is read anew.
    const holdsNow = () => nodeAt(block, offset)?.isSound === true;
    if (!found.node) return { name, offset, length, state: 'fails', holdsNow };
    const place = {
      offset: offset + CRC_START,
      length: length - CRC_START,
      storedAt: offset + CH.offsetOf('crc'),
      order: 'little',
    } as const;
    return { ...crcChecksum(name, block, place, nodeCrc, { offset, length }), holdsNow };
  });
}
