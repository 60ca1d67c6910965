/** Names a read that failed as a whole. It needs no layout, and on a sound dump it reads a few dozen pages. */
import { finding, type Finding } from '../findings';
import { formatSlips } from '../input';
import { rawBlockSize } from '../layout/layout';
import type { Geometry } from '../layout/model';
import type { ByteSource } from '../source';
import type { PageReader } from '../volume';
import { emptyRead, stuckLines, zeroRead } from './bytes';
import { repeatedRead } from './repeats';
import { SlipFinder } from './slips';
import { shortSpare } from './spare';

export { areReadsOfOneChip } from './repeats';
export { SlipFinder } from './slips';
export { LineEndMender, looksDoubled, showsAddedReturns, undouble } from './transfer';
export { SignWatcher } from './watcher';

interface ReadFacts {
  /** Without it, pages are not compared. */
  readonly geometry?: Geometry;
  /** Something other than zeros is known to be written, however little. */
  readonly isWritten?: boolean;
}

export function failedRead(source: ByteSource, { geometry, isWritten }: ReadFacts = {}): Finding | undefined {
  return (
    (isWritten ? undefined : emptyRead(source)) ??
    zeroRead(source) ??
    stuckLines(source) ??
    (geometry && repeatedRead(source, geometry))
  );
}

/** For a layout under which much fails: the fault of the read that explains it, if one does. */
export function failureCause(reader: PageReader): Finding | undefined {
  const { source, layout, gaps } = reader;
  const slips = gaps.length === 0 ? new SlipFinder(reader).find() : [];
  if (slips.length === 0) return shortSpare(source, layout);
  return finding('slipped-bytes', {
    slips,
    blockBytes: rawBlockSize(layout.geometry),
    list: formatSlips(slips),
  });
}
