/** Deflate, bare or inside zlib's or gzip's wrapper, whose checksum is checked. */
import { Z_NO_FLUSH, Z_OK, Z_STREAM_END, zlibInflate, zlibInflateInit2, ZStream } from 'pako';
import { Malformed } from '../../binary/malformed';
import type { Reader } from '../reader';
import { Block, EndsEarly, type Unpacked } from './block';

/** ID1, ID2 and the deflate method, which open a gzip member (RFC 1952). */
export const GZIP_MAGIC = '\x1f\x8b\x08';

/** zlib chooses the wrapper by its `windowBits`. */
const WINDOW_BITS = { deflate: -15, zlib: 15, gzip: 31, either: 47 };
const INPUT_STEP = 4096;
const OUTPUT_STEP = 16384;

/** Yields pieces that are valid until the next, and returns the count of bytes consumed. */
function* inflatePieces(read: Reader, wrapper: keyof typeof WINDOW_BITS): Generator<Uint8Array, number> {
  const stream = new ZStream();
  zlibInflateInit2(stream, WINDOW_BITS[wrapper]);
  stream.output = new Uint8Array(OUTPUT_STEP);
  for (;;) {
    if (stream.avail_in === 0) {
      stream.input = read(stream.total_in, INPUT_STEP);
      [stream.next_in, stream.avail_in] = [0, stream.input.length];
    }
    [stream.next_out, stream.avail_out] = [0, OUTPUT_STEP];
    const status = zlibInflate(stream, Z_NO_FLUSH);
    yield stream.output.subarray(0, stream.next_out);
    if (status === Z_STREAM_END) return stream.total_in;
    if (status !== Z_OK) throw stream.msg ? new Malformed(`Deflate fails: ${stream.msg}.`) : new EndsEarly();
  }
}

export function inflate(
  wrapper: 'deflate' | 'zlib' | 'gzip',
  input: Uint8Array,
  maxOutput: number,
): Unpacked {
  const block = new Block(input, maxOutput);
  const pieces = inflatePieces((offset, length) => input.subarray(offset, offset + length), wrapper);
  for (;;) {
    const next = pieces.next();
    if (next.done) return { ...block.result(), consumed: next.value };
    block.append(next.value);
  }
}

/** A gzip or zlib stream, piece by piece, so that a caller pays only for what it takes. */
export function* inflated(read: Reader): Generator<Uint8Array> {
  for (const piece of inflatePieces(read, 'either')) yield piece.slice();
}
