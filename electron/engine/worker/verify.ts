/** Tasks that hold files on disk against their record, or against the dump. */
import { createHash } from 'node:crypto';
import { closeSync, lstatSync, openSync, readSync } from 'node:fs';
import { readBytes } from '../../../core/source';
import type { Extent } from '../../../core/volume';
import { linkTarget } from '../paths';
import type { FileNode } from '../source';
import { systemReason } from '../source/file';
import { scratch, type TaskContext } from './context';
import { decodeSlice, type Slice, type SliceFindings } from './decode';

const CHUNK_BYTES = 256 * 1024;

export type Seen =
  | { readonly type: 'file'; readonly size: number; readonly sha256: string }
  | { readonly type: 'symlink'; readonly target: string }
  | { readonly type: 'dir' | 'other' }
  | { readonly type: 'unreadable'; readonly cause: string };

function look(path: string, hashed: BigInt64Array, context: TaskContext): Seen {
  const stats = lstatSync(path);
  if (stats.isSymbolicLink()) return { type: 'symlink', target: linkTarget(path) };
  if (!stats.isFile()) return { type: stats.isDirectory() ? 'dir' : 'other' };
  const [descriptor, hash, chunk] = [openSync(path, 'r'), createHash('sha256'), scratch(CHUNK_BYTES)];
  try {
    for (let count; (count = readSync(descriptor, chunk)) > 0;) {
      context.throwIfStopped();
      hash.update(chunk.subarray(0, count));
      Atomics.add(hashed, 0, BigInt(count));
    }
  } finally {
    closeSync(descriptor);
  }
  return { type: 'file', size: stats.size, sha256: hash.digest('hex') };
}

/** What lies at each path. A link is not followed. */
export function lookAtFiles(input: { paths: string[]; hashed: BigInt64Array }, context: TaskContext): Seen[] {
  return input.paths.map((path) => {
    try {
      return look(path, input.hashed, context);
    } catch (error) {
      context.throwIfStopped();
      return { type: 'unreadable', cause: systemReason(error) };
    }
  });
}

function firstDifference(a: Uint8Array, b: Uint8Array): number | undefined {
  return Buffer.compare(a, b) === 0 ? undefined : a.findIndex((byte, i) => byte !== b[i]);
}

/** Decodes a slice, and finds the first byte in which `file` differs from it, from `offset` on. */
export async function compareSlice(
  { file, offset, ...slice }: Slice & { file: FileNode; offset: number },
  context: TaskContext,
): Promise<SliceFindings & { differsAt?: number }> {
  const source = context.open(file);
  let [at, differsAt, stored] = [offset, undefined as number | undefined, new Uint8Array()];
  const findings = await decodeSlice(slice, context, (bytes) => {
    if (stored.length !== bytes.length) stored = new Uint8Array(bytes.length);
    source.read(at, stored);
    const index = firstDifference(bytes, stored);
    if (index !== undefined) differsAt ??= at + index;
    at += bytes.length;
  });
  return { ...findings, differsAt };
}

/** The same for blocks that no physical block holds, which are exported as FF. */
export function compareBlank({ file, offset, length }: Extent & { file: FileNode }, context: TaskContext) {
  const index = firstDifference(readBytes(context.open(file), offset, length), scratch(length).fill(0xff));
  return index === undefined ? undefined : offset + index;
}
