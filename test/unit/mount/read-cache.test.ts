import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { memorySource, type ByteSource } from '../../../core/source';
import { ReadCache } from '../../../electron/engine/mount/read-cache';

const KiB = 1024;
const pattern = (size: number, step: number) => new Uint8Array(size).map((_, i) => (i * step) % 251);

function read(cache: ReadCache, source: ByteSource, offset: number, length: number) {
  const bytes = Buffer.alloc(length);
  cache.read(source, offset, bytes);
  return bytes;
}

function counted(size: number) {
  const source = {
    size,
    bytesRead: 0,
    read: (_: number, into: Uint8Array) => void (source.bytesRead += into.length),
  };
  return source;
}

describe('ReadCache', () => {
  it('gives the bytes of each source, in any order of reads and across evictions', () => {
    const contents = [pattern(5000 * KiB + 7, 1), pattern(6000 * KiB, 3)];
    const sources = contents.map(memorySource);
    const cache = new ReadCache();
    const anyRead = [fc.nat(1), fc.nat(5000 * KiB), fc.nat(400 * KiB)] as const;
    const property = fc.property(...anyRead, (which, offset, wanted) => {
      const length = Math.min(wanted, sources[which].size - offset);
      const bytes = read(cache, sources[which], offset, length);
      cache.readAhead();
      return bytes.equals(contents[which].subarray(offset, offset + length));
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });

  it('fails only the reads that touch a bad byte', () => {
    const bytes = pattern(300 * KiB, 1);
    const source: ByteSource = {
      size: bytes.length,
      read(offset, into) {
        if (offset <= 5000 && 5000 < offset + into.length) throw new Error('bad byte');
        memorySource(bytes).read(offset, into);
      },
    };
    const cache = new ReadCache();
    expect(read(cache, source, 0, 5000).equals(bytes.subarray(0, 5000))).toBe(true);
    expect(() => read(cache, source, 4990, 11)).toThrow('bad byte');
    expect(read(cache, source, 5001, 200 * KiB).equals(bytes.subarray(5001, 5001 + 200 * KiB))).toBe(true);
  });

  it('reads ahead of a sequential reader, and of no other', () => {
    const source = counted(4096 * KiB);
    const cache = new ReadCache();
    read(cache, source, 1024 * KiB, 128 * KiB);
    cache.readAhead();
    expect(source.bytesRead).toBe(128 * KiB);

    read(cache, source, 1152 * KiB, 128 * KiB);
    cache.readAhead();
    expect(source.bytesRead).toBe(384 * KiB);
    read(cache, source, 1280 * KiB, 128 * KiB);
    expect(source.bytesRead).toBe(384 * KiB);
  });

  it('forgets old chunks instead of growing', () => {
    const source = counted(64 * 1024 * KiB);
    const cache = new ReadCache();
    for (let offset = 0; offset < source.size; offset += 128 * KiB) read(cache, source, offset, 1);
    read(cache, source, 0, 1);
    expect(source.bytesRead).toBe(source.size + 128 * KiB);
  });
});
