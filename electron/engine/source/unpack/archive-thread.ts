/**
 * Runs 7-Zip on one file, in a thread of its own since it never yields. It sees a file system in memory with that
 * file alone in it, so no name in an archive can reach the disk.
 */
import { parentPort, workerData } from 'node:worker_threads';
import sevenZip from '7z-wasm';
import { openFile } from '../file';
import type { ArchiveMessage, ArchiveRun } from './seven-zip';

const CHUNK_BYTES = 1024 * 1024;
const MOST_CHUNKS_UNDERWAY = 4;
const STANDARD_OUTPUT = 1;

/** The parts of Emscripten's file system that its types leave out. */
interface Streaming {
  stream_ops: object;
  usedBytes: number;
}

const { file, args, underway } = workerData as ArchiveRun;
const source = openFile(file);
const errors: string[] = [];
const zip = await sevenZip({ printErr: (line) => errors.push(line), noExitRuntime: true });
let chunk = new Uint8Array(CHUNK_BYTES);
let [filled, position] = [0, 0];

function flush(): void {
  while (Atomics.load(underway, 0) >= MOST_CHUNKS_UNDERWAY) Atomics.wait(underway, 0, MOST_CHUNKS_UNDERWAY);
  Atomics.add(underway, 0, 1);
  parentPort?.postMessage({ bytes: chunk.subarray(0, filled), position } satisfies ArchiveMessage, [
    chunk.buffer,
  ]);
  [chunk, filled] = [new Uint8Array(CHUNK_BYTES), 0];
}

function read(_: unknown, heap: Int8Array, offset: number, length: number, from: number): number {
  const count = Math.max(0, Math.min(length, file.size - from));
  source.read(from, new Uint8Array(heap.buffer, offset, count));
  position = from + count;
  return count;
}

function write(_: unknown, heap: Int8Array, offset: number, length: number): number {
  for (let done = 0; done < length;) {
    const count = Math.min(length - done, CHUNK_BYTES - filled);
    chunk.set(new Uint8Array(heap.buffer, offset + done, count), filled);
    [done, filled] = [done + count, filled + count];
    if (filled === CHUNK_BYTES) flush();
  }
  return length;
}

zip.FS.writeFile('/archive', '');
const input = zip.FS.lookupPath('/archive').node as unknown as Streaming;
Object.assign(input, { usedBytes: file.size, stream_ops: { ...input.stream_ops, read } });
(zip.FS as unknown as { streams: Streaming[] }).streams[STANDARD_OUTPUT].stream_ops = { write };

const status = Number(zip.callMain([...args]));
process.exitCode = 0;
source.close();
flush();
parentPort?.postMessage({ status, errors } satisfies ArchiveMessage);
