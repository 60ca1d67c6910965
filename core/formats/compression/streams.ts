/** Decompressors that read and yield piece by piece, so a caller pays only for what it takes. */
import { concatUint8Arrays } from 'uint8array-extras';
import { bytesAt, uint16At } from '../../binary/bytes';
import { unlessMalformed } from '../../binary/malformed';
import type { Reader } from '../reader';
import { decompress } from '.';

const MAX_BLOCK_OUTPUT = 0x10000;

/** Blocks that each follow a big-endian 16-bit length, up to a length of zero or the first fault. */
export function* blockStream(read: Reader, method: string): Generator<Uint8Array> {
  let offset = 0;
  function nextBlock(): Uint8Array | undefined {
    const length = uint16At(read(offset, 2), 0, 'big');
    const input = bytesAt(read(offset + 2, length), 0, length);
    offset += 2 + length;
    return length > 0 ? decompress(method, input, MAX_BLOCK_OUTPUT) : undefined;
  }
  for (let output; (output = unlessMalformed(nextBlock))?.length;) yield output;
}

/** Reads anywhere in the first `maxBytes` of a stream, up to its first fault. It is drawn on only as far as needed. */
export function streamReader(
  stream: Iterator<Uint8Array, void>,
  maxBytes: number,
  onOutput: (bytes: number) => void,
): Reader {
  const pieces: Uint8Array[] = [];
  let size = 0;
  return (offset, length) => {
    while (size < Math.min(offset + length, maxBytes)) {
      const value = unlessMalformed(() => stream.next().value);
      if (!value) break;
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
