import { memoize } from '../../memoize';
import { type ByteSource, readBytes } from '../../source';

const CHUNK_BYTES = 16 * 1024;
const KEPT_CHUNKS = 512;

/**
 * Detection probes the same places under each geometry, some 50,000 times. A read of a file takes two system calls,
 * which are slow on Windows, so small ones are served from chunks.
 */
export function cachedSource(source: ByteSource): ByteSource {
  const chunkAt = memoize(KEPT_CHUNKS, Number, (start: number) =>
    readBytes(source, start, Math.min(CHUNK_BYTES, source.size - start)),
  );
  return {
    size: source.size,
    read(offset, into) {
      const within = offset % CHUNK_BYTES;
      const isInOneChunk =
        within + into.length <= CHUNK_BYTES && offset >= 0 && offset + into.length < source.size;
      if (isInOneChunk) into.set(chunkAt(offset - within).subarray(within, within + into.length));
      else source.read(offset, into);
    },
  };
}
