import { isFilledWith } from '../binary/bytes';
import { identify } from '../formats/identify';
import { readBytes } from '../source';
import { sliceVolume, type Volume } from '../volume';

const WRITTEN_BLOCKS_TRIED = 8;

/** Whether a partition holds a file system that is of no use without what it keeps in the spare, such as YAFFS2. */
export function needsSpare(partition: Volume): boolean {
  const { spare, blockSize, pageSize, size } = partition;
  let left = WRITTEN_BLOCKS_TRIED;
  for (let offset = 0; spare && offset + pageSize <= size && left > 0; offset += blockSize) {
    if (isFilledWith(readBytes(partition, offset, pageSize), 0xff)) continue;
    // With tags in band, the spare stays blank.
    if (isFilledWith(readBytes(spare, (offset / pageSize) * spare.pageSize, spare.pageSize), 0xff))
      return false;
    const format = identify(sliceVolume(partition, offset));
    if (format) return format.needsSpare === true;
    left--;
  }
  return false;
}
