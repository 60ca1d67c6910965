import { setImmediate } from 'node:timers/promises';
import type { FileNode } from '../../../core/input';
import { readBytes } from '../../../core/source';
import { openFile } from './file';
import type { PrepareOptions } from './types';

const CHUNK_BYTES = 256 * 1024;

/** A file from `start` on, with progress, and a pause between chunks in which other work and a cancel get in. */
export async function* fileChunks(
  file: FileNode,
  options: PrepareOptions,
  start = 0,
): AsyncGenerator<Uint8Array> {
  const source = openFile(file);
  try {
    for (let offset = start; offset < file.size; offset += CHUNK_BYTES) {
      options.signal?.throwIfAborted();
      const chunk = readBytes(source, offset, Math.min(CHUNK_BYTES, file.size - offset));
      yield chunk;
      options.onProgress?.(offset + chunk.length, file.size);
      await setImmediate();
    }
  } finally {
    source.close();
  }
}

export function fileHead(file: FileNode, length: number): Uint8Array {
  const source = openFile(file);
  try {
    return readBytes(source, 0, Math.min(length, file.size));
  } finally {
    source.close();
  }
}
