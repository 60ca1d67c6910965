/** A file has 16 pointers. With each level, they lead to blocks of further pointers. */
import { uint32At } from '../../../binary/bytes';
import type { Extent, Run, Volume } from '../../../volume';
import { runsWithin } from '../../compression/units';
import { appendRun } from '../../model/overlay';
import { recordsIn } from '../../model/records';
import type { BlockTree, Superblock } from './superblock';

const UNUSED = 0xffffffff;
const POINTER_BYTES = 4;
const MOST_LEVELS = 5;

export class Blocks {
  /** No block of pointers serves twice, which keeps a small image from describing files without end. */
  private readonly followed = new Set<number>();

  constructor(
    private readonly volume: Volume,
    private readonly superblock: Superblock,
  ) {}

  /** `metadata` has the blocks of pointers. */
  contentOf({ size, ptr, levels }: BlockTree): { runs: Run[]; metadata: Extent[] } {
    const { volume } = this;
    const { sb_blocksize: blockBytes, sb_num_blocks, dataStart, order } = this.superblock;
    const runs: Run[] = [];
    const metadata: Extent[] = [];
    let left = size;

    const add = (run: Run) => {
      appendRun(runs, run);
      left -= run.length;
    };
    const follow = (pointer: number | undefined, level: number, cause?: Extent): void => {
      const reach = (depth: number) => blockBytes * (blockBytes / POINTER_BYTES) ** depth;
      const length = Math.min(left, reach(level));
      if (length === 0) return;
      if (pointer === UNUSED) return add({ kind: 'hole', length });
      if (pointer === undefined || pointer >= sb_num_blocks) return add({ kind: 'lost', length, cause });
      const offset = dataStart + pointer * blockBytes;
      if (level === 0) return add({ kind: 'copied', offset, length });
      if (this.followed.has(pointer) || offset + blockBytes > volume.size)
        return add({ kind: 'lost', length });
      this.followed.add(pointer);
      const used = POINTER_BYTES * Math.ceil(length / reach(level - 1));
      const records = recordsIn(volume, offset, used, POINTER_BYTES);
      if (records.every(({ bytes }) => bytes)) metadata.push({ offset, length: used });
      for (const { bytes, ...place } of records) follow(bytes && uint32At(bytes, 0, order), level - 1, place);
    };

    for (const pointer of levels <= MOST_LEVELS ? ptr : []) follow(pointer, levels);
    if (left > 0) add({ kind: 'lost', length: left });
    return { runs: runsWithin(volume, runs), metadata };
  }
}
