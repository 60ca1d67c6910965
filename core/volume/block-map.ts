/**
 * A block map lists a partition's blocks in the order in which its device reads them. It applies after decoding,
 * because scrambler keys go by the physical page. With blocks 4 to 9, of which 6 is bad:
 *
 *     keep   [{ firstBlock: 4, blockCount: 6 }]
 *     skip   [{ firstBlock: 4, blockCount: 2 }, { firstBlock: 7, blockCount: 3 }]
 */
import type { BlockStatus } from './bad-blocks';
import type { BlockRange } from './page-ranges';

/** Logical blocks that no physical block holds: never written (`hole`), or written and not found (`lost`). */
export interface AbsentBlocks {
  readonly absent: 'hole' | 'lost';
  readonly blockCount: number;
}

export type BlockMap = readonly (BlockRange | AbsentBlocks)[];

export type BadBlockPolicy = 'keep' | 'skip';

/** The map in which logical block n is the n-th of `blocks`. */
export function mapOfBlocks(blocks: Iterable<number | AbsentBlocks['absent']>): BlockMap {
  const map: (BlockRange | AbsentBlocks)[] = [];
  for (const block of blocks) {
    const last = map.at(-1);
    const next = last && ('absent' in last ? last.absent : last.firstBlock + last.blockCount);
    if (last && block === next) map[map.length - 1] = { ...last, blockCount: last.blockCount + 1 };
    else
      map.push(
        typeof block === 'number' ? { firstBlock: block, blockCount: 1 } : { absent: block, blockCount: 1 },
      );
  }
  return map;
}

/** Every block at its own offset, bad or not. */
export function keepBlocks({ firstBlock, blockCount }: BlockRange): BlockMap {
  return blockCount > 0 ? [{ firstBlock, blockCount }] : [];
}

/** The good blocks alone, as Linux's tools and boot loaders read a partition. */
export function skipBlocks(
  { firstBlock, blockCount }: BlockRange,
  statusOf: (block: number) => BlockStatus,
): BlockMap {
  const blocks = Array.from({ length: blockCount }, (_, i) => firstBlock + i);
  return mapOfBlocks(blocks.filter((block) => statusOf(block) === 'good'));
}
