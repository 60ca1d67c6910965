import { bytesAt } from '../binary/bytes';
import { type ByteSource, readBytes } from '../source';

/** Gives `length` bytes from `offset` on, or as many as there are. */
export type Reader = (offset: number, length: number) => Uint8Array;

export function readerOf(source: ByteSource): Reader {
  return (offset, length) =>
    offset < source.size
      ? readBytes(source, offset, Math.min(length, source.size - offset))
      : new Uint8Array();
}

const WINDOW_BYTES = 128 * 1024;

/** For a pass from start to end in small steps. What it gives stays valid, and must not be changed. */
export function bufferedReader(source: ByteSource): Reader {
  const read = readerOf(source);
  let start = 0;
  let window: Uint8Array = new Uint8Array();
  return (offset, length) => {
    if (offset < start || Math.min(offset + length, source.size) > start + window.length)
      window = read((start = offset), Math.max(length, WINDOW_BYTES));
    return window.subarray(offset - start, offset - start + length);
  };
}

/** Exactly `length` bytes. Throws `Malformed` if they are not all there. */
export function bytesOf(source: ByteSource, offset: number, length: number): Uint8Array {
  const isThere = offset >= 0 && length >= 0 && offset + length <= source.size;
  return bytesAt(isThere ? readBytes(source, offset, length) : new Uint8Array(), 0, length);
}

/** For many looks at the bytes from `start` on. It keeps all that it has read, so they must not reach far. */
export function growingReader(source: ByteSource, start = 0): Reader {
  const read = readerOf(source);
  let window: Uint8Array = new Uint8Array();
  return (offset, length) => {
    const end = Math.min(offset + length, source.size) - start;
    if (end > window.length) window = read(start, Math.max(2 * end, WINDOW_BYTES));
    return window.subarray(offset - start, offset - start + length);
  };
}
