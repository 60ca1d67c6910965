import { type ByteOrder, requireRoom } from './bytes';

/** Fields by their widths in bits. */
export type BitFields = Readonly<Record<string, number>>;

export const sizeOfFields = (fields: BitFields): number =>
  Object.values(fields).reduce((sum, bits) => sum + bits, 0) / 8;

/** A packed C struct with bit fields, which compilers fill from the low end or the high end as the byte order goes. */
export function readBitFields<Fields extends BitFields>(
  fields: Fields,
  bytes: Uint8Array,
  order: ByteOrder,
): Record<keyof Fields, number> {
  requireRoom(bytes, 0, sizeOfFields(fields));
  const values: Record<string, number> = {};
  let at = 0;
  for (const name in fields) {
    let value = 0;
    for (let done = 0, taken; done < fields[name]; done += taken, at += taken) {
      taken = Math.min(8 - (at & 7), fields[name] - done);
      const bits =
        (bytes[at >> 3] >> (order === 'little' ? at & 7 : 8 - (at & 7) - taken)) & ((1 << taken) - 1);
      value = order === 'little' ? value + bits * 2 ** done : value * 2 ** taken + bits;
    }
    values[name] = value;
  }
  return values as Record<keyof Fields, number>;
}
