import type { ByteSource } from '../source';
import { type Extent, isVolume } from './volume';

/**
 * The bytes of the raw dump that a range comes from, in the range's order. Holes and lost bytes come from none, and a
 * decoded run from all that is stored of its unit.
 */
export function traceToDump(layer: ByteSource, offset: number, length: number): Extent[] {
  if (!isVolume(layer)) return [{ offset, length }];
  return layer.origin(offset, length).flatMap((run) => {
    if (run.kind === 'copied') return traceToDump(layer.below, run.offset, run.length);
    return run.kind === 'decoded' ? traceToDump(layer.below, run.offset, run.storedLength) : [];
  });
}
