/**
 * Reads a file through a read-only mapping.
 *
 * Touching a mapped page that the file no longer has raises SIGBUS, and no check beforehand can rule that out:
 * the file may shrink between check and copy. So this process never touches the mapping. It asks the kernel to
 * copy from it (process_vm_readv on itself), which turns such a fault into a short count. Only one window of
 * the file is mapped at a time, which bounds the resident pages however large the file is.
 */
import { createRequire } from 'node:module';
import type Koffi from 'koffi';

const WINDOW_BYTES = 16 * 1024 * 1024;
const PROT_READ = 1;
const MAP_SHARED = 1;
const MAP_FAILED = -1;

export interface Mapping {
  /** Fills `into` from `offset`, and tells whether it could. */
  copy(offset: number, into: Uint8Array): boolean;
  close(): void;
}

interface Kernel {
  map(descriptor: number, offset: number, length: number): number;
  unmap(address: number, length: number): void;
  /** Returns how many bytes arrived, or -1. */
  copy(address: number, into: Uint8Array): number;
}

let kernel: Kernel | null | undefined;

/** Undefined where there is no safe way to map, or `NANDSCOPE_NO_MMAP` is set. */
export function mapFile(descriptor: number): Mapping | undefined {
  if (process.env.NANDSCOPE_NO_MMAP) return undefined;
  if (kernel === undefined) kernel = bindKernel();
  return kernel ? slidingWindow(kernel, descriptor) : undefined;
}

function slidingWindow(kernel: Kernel, descriptor: number): Mapping {
  let window: { start: number; address: number } | undefined;

  function close(): void {
    if (window) kernel.unmap(window.address, WINDOW_BYTES);
    window = undefined;
  }

  function copy(offset: number, into: Uint8Array): boolean {
    for (let done = 0; done < into.length;) {
      const within = (offset + done) % WINDOW_BYTES;
      const start = offset + done - within;
      if (window?.start !== start) {
        close();
        const address = kernel.map(descriptor, start, WINDOW_BYTES);
        if (address === MAP_FAILED) return false;
        window = { start, address };
      }
      const piece = into.subarray(done, done + WINDOW_BYTES - within);
      if (kernel.copy(window.address + within, piece) !== piece.length) return false;
      done += piece.length;
    }
    return true;
  }

  return { copy, close };
}

function bindKernel(): Kernel | null {
  if (process.platform !== 'linux' || !['x64', 'arm64'].includes(process.arch)) return null;
  try {
    const koffi: typeof Koffi = createRequire(import.meta.url)('koffi');
    const libc = koffi.load('libc.so.6');
    const target = koffi.pointer(koffi.struct({ base: 'void *', length: 'size_t' }));
    const origin = koffi.pointer(koffi.struct({ base: 'intptr_t', length: 'size_t' }));
    const mmap = libc.func('intptr_t mmap(void *, size_t, int, int, int, int64_t)');
    const munmap = libc.func('int munmap(intptr_t, size_t)');
    const readv = libc.func('process_vm_readv', 'long', ['int', target, 'ulong', origin, 'ulong', 'ulong']);
    return {
      map: (descriptor, offset, length) => mmap(null, length, PROT_READ, MAP_SHARED, descriptor, offset),
      unmap: munmap,
      copy: (address, into) =>
        readv(
          process.pid,
          { base: into, length: into.length },
          1,
          { base: address, length: into.length },
          1,
          0,
        ),
    };
  } catch {
    // No koffi binary for this system, or another C library: positional reads do the same job.
    return null;
  }
}
