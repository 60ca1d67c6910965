import { constants, crc32, inflateRawSync, inflateSync, type Zlib } from 'node:zlib';
import { replaceCrc32 } from '../../core/binary/crc';
import { Malformed } from '../../core/binary/malformed';
import { type Decompressor, replaceMethod } from '../../core/formats/compression';

const MAX_CHUNK_BYTES = 1024 * 1024;

function decompressor(inflate: typeof inflateSync): Decompressor {
  return (input, maxOutput) => {
    // With room to spare in its one chunk, Node neither allocates a second nor joins them.
    const chunkSize = Math.min(MAX_CHUNK_BYTES, maxOutput + constants.Z_MIN_CHUNK);
    const options = { chunkSize, maxOutputLength: Math.max(1, maxOutput), info: true };
    try {
      const { buffer, engine } = inflate(input, options) as unknown as { buffer: Buffer; engine: Zlib };
      const output = new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);
      return { output, consumed: engine.bytesWritten };
    } catch (error) {
      throw new Malformed(`Deflate fails: ${(error as Error).message}.`);
    }
  };
}

/** Makes this thread inflate and take CRCs with Node's zlib, which is quicker than the portable code. */
export function useNativeZlib(): void {
  // zlib gives 0 for a buffer without memory, whatever came before.
  replaceCrc32((bytes, previous) => (bytes.length > 0 ? crc32(bytes, previous) : previous));
  replaceMethod('zlib', decompressor(inflateSync));
  replaceMethod('deflate', decompressor(inflateRawSync));
}
