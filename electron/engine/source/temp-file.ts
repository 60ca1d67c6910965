import { closeSync, existsSync, ftruncateSync, openSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../../core/errors';
import type { FileNode } from '../../../core/input';
import { inspectFile, systemReason } from './file';

const undeleted = new Set<string>();
const deleteLeftovers = () => undeleted.forEach((path) => rmSync(path, { force: true }));

/**
 * Holds what was unpacked from a dump's file. Where /proc can name an open file, it is unlinked at once, so
 * that not even a killed process leaves evidence behind.
 */
export class TempFile {
  readonly path: string;
  private descriptor: number | undefined;
  size = 0;

  constructor(
    private readonly packed: Pick<FileNode, 'name' | 'path' | 'unpackedFrom'>,
    private readonly maxBytes: number,
  ) {
    // The global loads on first use, where an import would slow the start of every command.
    const path = join(tmpdir(), `nandscope-${crypto.randomUUID()}`);
    this.descriptor = this.attempt(() => openSync(path, 'wx', 0o600));
    const byDescriptor = `/proc/${process.pid}/fd/${this.descriptor}`;
    if (existsSync(byDescriptor)) {
      this.path = byDescriptor;
      rmSync(path);
    } else {
      this.path = path;
      undeleted.add(path);
      process.off('exit', deleteLeftovers).on('exit', deleteLeftovers);
    }
  }

  assertRoomFor(bytes: number): void {
    if (this.size + bytes > this.maxBytes) {
      throw new InputError(
        `${this.packed.name} unpacks to more than the limit of ${this.maxBytes} bytes. If it is a dump, unpack it first.`,
      );
    }
  }

  append(bytes: Uint8Array): void {
    this.assertRoomFor(bytes.length);
    // Runs of zeros stay holes, so a file that inflates to little else does not fill the disk.
    for (let done = isAllZero(bytes) ? bytes.length : 0; done < bytes.length;) {
      done += this.attempt(() => writeSync(this.open(), bytes, done, bytes.length - done, this.size + done));
    }
    this.size += bytes.length;
  }

  finish(): FileNode {
    this.attempt(() => ftruncateSync(this.open(), this.size));
    const { name, path, unpackedFrom = path } = this.packed;
    return { ...inspectFile(this.path, name), unpackedFrom };
  }

  dispose(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
    if (undeleted.delete(this.path)) rmSync(this.path, { force: true });
  }

  private open(): number {
    if (this.descriptor === undefined) throw new Error('The temporary file is closed');
    return this.descriptor;
  }

  private attempt<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw new InputError(
        `Cannot unpack ${this.packed.name} into ${tmpdir()}: ${systemReason(error)}. ` +
          'Set TMPDIR (TEMP on Windows) to a folder with room.',
        { cause: error },
      );
    }
  }
}

export function isAllZero(bytes: Uint8Array): boolean {
  return (
    bytes.length === 0 || (bytes[0] === 0 && Buffer.compare(bytes.subarray(1), bytes.subarray(0, -1)) === 0)
  );
}
