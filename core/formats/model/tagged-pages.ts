/** For file systems that keep a tag with each page, which says whose page it is: YAFFS2 and ETFS. */
import type { Volume } from '../../volume';

/** Page n's data lies at `n * stride` of the volume, and its tag at `tagStart + n * tagStride` of `tags`. */
export interface TaggedPages {
  readonly dataBytes: number;
  readonly stride: number;
  readonly tags: Volume;
  readonly tagStart: number;
  readonly tagStride: number;
}

export const PAGE_SIZES = [512, 1024, 2048, 4096, 8192, 16384];

export const tagOffset = ({ tagStart, tagStride }: TaggedPages, page: number): number =>
  tagStart + page * tagStride;

/** Tags in the volume's spare, from `at` on. */
export function inSpare(volume: Volume, spare: Volume, at: number): TaggedPages {
  return {
    dataBytes: volume.pageSize,
    stride: volume.pageSize,
    tags: spare,
    tagStart: at,
    tagStride: spare.pageSize,
  };
}

/** Tags between the pages' data, `at` bytes after each. */
export function inStream(volume: Volume, dataBytes: number, stride: number, at = 0): TaggedPages {
  return { dataBytes, stride, tags: volume, tagStart: dataBytes + at, tagStride: stride };
}
