import type { ByteSource } from '../../../core/source';

const CHUNK_BYTES = 128 * 1024;
const MAX_CHUNKS = 64;

interface Chunk {
  readonly source: ByteSource;
  readonly index: number;
  readonly bytes: Uint8Array;
  /** Whether all of it could be read. If not, each read goes to the source, which judges it alone. */
  readonly whole: boolean;
}

/** The chunks last read from any number of sources, in bounded memory, with read-ahead for sequential reads. */
export class ReadCache {
  /** The least recently used comes first. */
  private readonly chunks: Chunk[] = [];
  private readonly lastEnds = new WeakMap<ByteSource, number>();
  private expected?: { source: ByteSource; offset: number; end: number };

  read(source: ByteSource, offset: number, into: Uint8Array): void {
    const end = offset + into.length;
    for (let at = offset; at < end;) {
      const chunk = this.chunkAt(source, at);
      const start = at % CHUNK_BYTES;
      const part = into.subarray(at - offset, Math.min(end, at - start + CHUNK_BYTES) - offset);
      if (chunk.whole) part.set(chunk.bytes.subarray(start, start + part.length));
      else source.read(at, part);
      at += part.length;
    }
    const sequential = this.lastEnds.get(source) === offset;
    this.expected = sequential ? { source, offset: end, end: end + into.length } : undefined;
    this.lastEnds.set(source, end);
  }

  /** Fetches what a sequential reader will ask for next. Call it while that reader is busy with the answer. */
  readAhead(): void {
    if (!this.expected) return;
    const { source, offset, end } = this.expected;
    this.expected = undefined;
    for (let at = offset; at < Math.min(end, source.size); at += CHUNK_BYTES - (at % CHUNK_BYTES)) {
      this.chunkAt(source, at);
    }
  }

  private chunkAt(source: ByteSource, offset: number): Chunk {
    const index = Math.floor(offset / CHUNK_BYTES);
    const found = this.chunks.findLastIndex((chunk) => chunk.source === source && chunk.index === index);
    const chunk = found >= 0 ? this.chunks.splice(found, 1)[0] : this.load(source, index);
    this.chunks.push(chunk);
    return chunk;
  }

  private load(source: ByteSource, index: number): Chunk {
    const evicted = this.chunks.length === MAX_CHUNKS ? this.chunks.shift() : undefined;
    const bytes = evicted?.bytes ?? new Uint8Array(CHUNK_BYTES);
    const start = index * CHUNK_BYTES;
    try {
      source.read(start, bytes.subarray(0, source.size - start));
      return { source, index, bytes, whole: true };
    } catch {
      return { source, index, bytes, whole: false };
    }
  }
}
