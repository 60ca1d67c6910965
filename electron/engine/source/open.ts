import { captureSource } from '../../../core/capture/source';
import type { ByteSource } from '../../../core/source';
import { openFile } from './file';
import type { ClosableSource, SourcePlan } from './types';
import { concatSource, interleaveSource, sliceSource, swapSource } from './wrappers';

/** Opens a dump's plan in the calling thread. */
export function openSource(plan: SourcePlan): ClosableSource {
  const files: ClosableSource[] = [];
  const close = () => files.forEach((file) => file.close());

  function open(node: SourcePlan): ByteSource {
    switch (node.kind) {
      case 'file': {
        const file = openFile(node);
        files.push(file);
        return file;
      }
      case 'capture':
        return captureSource(open(node.pages), node.index);
      case 'slice':
        return sliceSource(open(node.of), node.start, node.size);
      case 'swap':
        return swapSource(open(node.of), node.bits, node.size);
      case 'concat':
        return concatSource(node.parts.map(open), node.size);
      case 'interleave':
        return interleaveSource(node.parts.map(open), node.turns, node.size);
    }
  }

  try {
    const source = open(plan);
    return {
      size: source.size,
      read(offset, into) {
        if (!Number.isSafeInteger(offset) || offset < 0 || offset + into.length > source.size) {
          throw new RangeError(`Cannot read ${into.length} bytes at ${offset} of ${source.size}`);
        }
        source.read(offset, into);
      },
      close,
    };
  } catch (error) {
    close();
    throw error;
  }
}
