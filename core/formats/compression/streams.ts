/** Decompressors that read and yield piece by piece, so a caller pays only for what it takes. */
import { Decompress } from 'fflate';
import { joinBytes, u16 } from '../bytes';
import { CorruptBlock } from './block';

/** Gives `length` bytes from `offset` on, or as many as there are. */
export type Reader = (offset: number, length: number) => Uint8Array;

/** Deflate expands by about a thousand at most, so this bounds each piece of output. */
const INFLATE_STEP = 2048;
const MAX_BLOCK_OUTPUT = 0x10000;

/** A gzip or zlib stream, up to its end or its first fault. */
export function* inflated(read: Reader): Generator<Uint8Array> {
  const pieces: Uint8Array[] = [];
  const stream = new Decompress((piece) => pieces.push(piece));
  // Empty steps in a row mean that the stream is over and other data follows.
  for (let offset = 0, idleSteps = 0; idleSteps < 64; offset += INFLATE_STEP) {
    const input = read(offset, INFLATE_STEP);
    let ended = input.length < INFLATE_STEP;
    try {
      stream.push(input, ended);
    } catch {
      ended = true;
    }
    const output = joinBytes(pieces.splice(0));
    idleSteps = output.length > 0 ? 0 : idleSteps + 1;
    yield output;
    if (ended) return;
  }
}

/** Blocks that each follow a big-endian 16-bit length, up to a length of zero or the first fault. */
export function* blockStream(
  read: Reader,
  decompress: (input: Uint8Array, maxOutput: number) => Uint8Array,
): Generator<Uint8Array> {
  for (let offset = 0, length; (length = u16(read(offset, 2), 0, true)) > 0; offset += 2 + length) {
    try {
      const output = decompress(read(offset + 2, length), MAX_BLOCK_OUTPUT);
      if (output.length === 0) return;
      yield output;
    } catch (error) {
      if (error instanceof CorruptBlock) return;
      throw error;
    }
  }
}

/** Reads anywhere in the first `maxBytes` of a stream, which is drawn on only as far as needed. */
export function streamReader(
  stream: Iterator<Uint8Array>,
  maxBytes: number,
  onOutput: (bytes: number) => void,
): Reader {
  const pieces: Uint8Array[] = [];
  let size = 0;
  return (offset, length) => {
    while (size < Math.min(offset + length, maxBytes)) {
      const { done, value } = stream.next();
      if (done) break;
      pieces.push(value);
      size += value.length;
      onOutput(value.length);
    }
    let start = 0;
    return joinBytes(
      pieces.map((piece) => {
        const within = offset - start;
        start += piece.length;
        return piece.subarray(Math.max(0, within), Math.max(0, within + length));
      }),
    );
  };
}
