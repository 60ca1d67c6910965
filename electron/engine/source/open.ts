import { readPlan, type FileNode, type SourcePlan } from '../../../core/input';
import { openFile } from './file';
import type { ClosableSource } from './types';

/** A dump may be in more pieces than a process has file handles. */
const FILES_KEPT_OPEN = 8;

/** Opens a dump's plan in the calling thread. Each file is opened when it is first read. */
export function openSource(plan: SourcePlan): ClosableSource {
  const files = new Map<FileNode, ClosableSource>();
  let isClosed = false;

  function closeFiles(): void {
    files.forEach((file) => file.close());
    files.clear();
  }

  function opened(node: FileNode): ClosableSource {
    const known = files.get(node);
    if (known) return known;
    if (files.size === FILES_KEPT_OPEN) closeFiles();
    const file = openFile(node);
    files.set(node, file);
    return file;
  }

  const source = readPlan(plan, (node) => ({
    size: node.size,
    read: (offset, into) => opened(node).read(offset, into),
  }));
  return {
    size: source.size,
    read(offset, into) {
      if (isClosed) throw new Error('The dump is closed.');
      if (!Number.isSafeInteger(offset) || offset < 0 || offset + into.length > source.size) {
        throw new RangeError(`Cannot read ${into.length} bytes at ${offset} of ${source.size}`);
      }
      source.read(offset, into);
    },
    close() {
      isClosed = true;
      closeFiles();
    },
  };
}
