import { type ByteOrder, requireRoom } from './bytes';

/** Fields by their widths in bits. */
export type BitFields = Readonly<Record<string, number>>;

export function sizeOfFields(fields: BitFields): number {
  let bits = 0;
  for (const name in fields) bits += fields[name];
  return bits / 8;
}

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
    const width = fields[name];
    let value = 0;
    for (let done = 0, taken, weight = 1; done < width; done += taken, at += taken) {
      taken = Math.min(8 - (at & 7), width - done);
      const bits =
        (bytes[at >> 3] >> (order === 'little' ? at & 7 : 8 - (at & 7) - taken)) & ((1 << taken) - 1);
      value = order === 'little' ? value + bits * weight : value * (1 << taken) + bits;
      weight *= 1 << taken;
    }
    values[name] = value;
  }
  return values as Record<keyof Fields, number>;
}
