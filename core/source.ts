/** A step of this share of a range lands each time in a widest gap between the steps before it. */
export const GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;

/** Anything that bytes can be read from. Sources wrap each other: a header skip around a file, say. */
export interface ByteSource {
  readonly size: number;
  /** Fills `into` from `offset`, or throws. A short read is never padded. */
  read(offset: number, into: Uint8Array): void;
}

export function memorySource(bytes: Uint8Array): ByteSource {
  return {
    size: bytes.length,
    read(offset, into) {
      if (offset < 0 || offset + into.length > bytes.length) {
        throw new RangeError(`Cannot read ${into.length} bytes at ${offset} of ${bytes.length}`);
      }
      into.set(bytes.subarray(offset, offset + into.length));
    },
  };
}

export function readBytes(source: ByteSource, offset: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  source.read(offset, bytes);
  return bytes;
}

/** Up to `count` numbers below `total`, in an order that is spread evenly at any point and favours no remainder. */
export function* spread(total: number, count: number): Generator<number> {
  if (total <= count) for (let index = 0; index < total; index++) yield index;
  else for (let index = 0; index < count; index++) yield Math.floor(((index * GOLDEN_SECTION) % 1) * total);
}
