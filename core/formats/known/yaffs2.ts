/**
 * YAFFS2, in either byte order. It has no magic, so it is known by a page that reads as an object's header.
 *
 * Reference: the yaffs2 sources, yaffs_guts.h.
 * Limits: it is only recognised. A block that holds nothing but files' data is not.
 */
import { BYTE_ORDERS, isFilledWith } from '../../binary/bytes';
import { bytes, struct, u16, u32 } from '../../binary/struct';
import { beforeNul } from '../../binary/text';
import type { Format } from '../model/format';

/** Its first fields. */
const OBJ_HDR = struct('yaffs_obj_hdr', {
  type: u32,
  parent_obj_id: u32,
  sum_no_longer_used: u16,
  name: bytes(256),
});

/** From a file to a special file, with symlinks, directories and hard links between. */
const OBJECT_TYPES = { first: 1, last: 5 };
const OBJECT_IDS = 2 ** 20;

function isObjectHeader(block: Uint8Array, offset: number): boolean {
  return BYTE_ORDERS.some((order) => {
    const { type, parent_obj_id, sum_no_longer_used, name } = OBJ_HDR.read(block, offset, order);
    const isObject = type >= OBJECT_TYPES.first && type <= OBJECT_TYPES.last && parent_obj_id < OBJECT_IDS;
    return isObject && sum_no_longer_used === 0xffff && isPaddedName(name);
  });
}

/** Printable, and then zeros. The field's last byte may be left erased. */
function isPaddedName(field: Uint8Array): boolean {
  const name = beforeNul(field);
  return (
    name.length < field.length &&
    name.every((byte) => byte >= 0x20) &&
    isFilledWith(field.subarray(name.length, -1), 0)
  );
}

export const yaffs2: Format = {
  name: 'YAFFS2',
  confirm(head, { pageSize }) {
    for (let offset = 0; OBJ_HDR.fits(head, offset); offset += pageSize || head.length) {
      if (isObjectHeader(head, offset)) return true;
    }
    return false;
  },
  marks: 'some blocks',
  storesPlainFiles: true,
};
