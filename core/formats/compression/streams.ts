/** Decompressors that read and yield piece by piece, so a caller pays only for what it takes. */
import { Decompress } from 'fflate';
import { concatUint8Arrays } from 'uint8array-extras';
import { bytesAt, uint16At } from '../../binary/bytes';
import { unlessMalformed } from '../../binary/malformed';
import type { Reader } from '../model/reader';

/** ID1, ID2 and the deflate method, which open a gzip member (RFC 1952). */
export const GZIP_MAGIC = '\x1f\x8b\x08';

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
    const output = concatUint8Arrays(pieces.splice(0));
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
  let offset = 0;
  function nextBlock(): Uint8Array | undefined {
    const length = uint16At(read(offset, 2), 0, 'big');
    const input = bytesAt(read(offset + 2, length), 0, length);
    offset += 2 + length;
    return length > 0 ? decompress(input, MAX_BLOCK_OUTPUT) : undefined;
  }
  for (let output; (output = unlessMalformed(nextBlock))?.length;) yield output;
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
    return concatUint8Arrays(
      pieces.map((piece) => {
        const within = offset - start;
        start += piece.length;
        return piece.subarray(Math.max(0, within), Math.max(0, within + length));
      }),
    );
  };
}
