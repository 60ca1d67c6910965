import { type ByteSource, readBytes } from '../../source';

/** Gives `length` bytes from `offset` on, or as many as there are. */
export type Reader = (offset: number, length: number) => Uint8Array;

export function readerOf(source: ByteSource): Reader {
  return (offset, length) =>
    offset < source.size
      ? readBytes(source, offset, Math.min(length, source.size - offset))
      : new Uint8Array();
}
