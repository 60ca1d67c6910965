/**
 * A block map lists a partition's blocks in the order in which its device reads them. It applies after decoding,
 * because scrambler keys go by the physical page. With blocks 4 to 9, of which 6 is bad:
 *
 *     keep   [{ firstBlock: 4, blockCount: 6 }]
 *     skip   [{ firstBlock: 4, blockCount: 2 }, { firstBlock: 7, blockCount: 3 }]
 */
import type { Finding } from '../findings';
import type { BlockStatus } from './bad-blocks';
import type { BlockRange } from './page-ranges';

/** Logical blocks that no physical block holds: never written (`hole`), or written and not found (`lost`). */
export interface AbsentBlocks {
  readonly absent: 'hole' | 'lost';
  readonly blockCount: number;
}

export interface StoredBlocks extends BlockRange {
  /** Other blocks claim the same place, and nothing tells which is the newer. */
  readonly isDoubtful?: true;
}

export type BlockMap = readonly (StoredBlocks | AbsentBlocks)[];

/** With `auto`, a partition is read as its device reads it. */
export const BAD_BLOCK_POLICIES = ['auto', 'keep', 'skip'] as const;
export type BadBlockPolicy = (typeof BAD_BLOCK_POLICIES)[number];

/** A block that a map leaves out. A `stale` one is another copy of `logical`. An `unplaced` one has no usable number. */
export type UnusedBlock = { readonly block: number } & (
  | { readonly why: Exclude<BlockStatus, 'good'> | 'unplaced' }
  | { readonly why: 'stale'; readonly logical: number }
);

/** A partition's block map, and how it came about. Plain JSON. */
export interface BlockOrder {
  /** `keep`, `skip`, `block-numbers`, or the name of a remap table. */
  readonly scheme: string;
  /** What chose it. `markers` means that too many blocks look bad for their markers to be believed. */
  readonly reason: 'option' | 'layout' | 'table' | 'checksums' | 'markers' | 'default';
  readonly map: BlockMap;
  /** The partition's bounds count logical blocks, so the map may name blocks outside them. */
  readonly hasLogicalBounds?: true;
  /** In ascending order. */
  readonly unused: readonly UnusedBlock[];
  /** Where the remap table lies. */
  readonly tableBlocks?: readonly number[];
  readonly findings: readonly Finding[];
}

/** The physical block of one logical block, or why it has none. */
export type Placement = number | AbsentBlocks['absent'];

/** The map in which logical block n is the n-th of `blocks`. `doubtful` holds logical blocks. */
export function mapOfBlocks(blocks: readonly Placement[], doubtful?: ReadonlySet<number>): BlockMap {
  const map: BlockMap[number][] = [];
  blocks.forEach((block, logical) => {
    const last = map.at(-1);
    const next = last && ('absent' in last ? last.absent : last.firstBlock + last.blockCount);
    const isDoubtful = doubtful?.has(logical);
    if (last && block === next && isDoubtful === doubtful?.has(logical - 1)) {
      map[map.length - 1] = { ...last, blockCount: last.blockCount + 1 };
    } else if (typeof block === 'string') map.push({ absent: block, blockCount: 1 });
    else map.push({ firstBlock: block, blockCount: 1, ...(isDoubtful && { isDoubtful }) });
  });
  return map;
}

/** The reverse of `mapOfBlocks`. */
export function blocksInMap(map: BlockMap): Placement[] {
  return map.flatMap((run) =>
    Array.from({ length: run.blockCount }, (_, i) => ('absent' in run ? run.absent : run.firstBlock + i)),
  );
}

export const hasLostBlocks = (map: BlockMap) => map.some((run) => 'absent' in run && run.absent === 'lost');

/** Every block at its own offset, bad or not. */
export function keepBlocks({ firstBlock, blockCount }: BlockRange): BlockMap {
  return blockCount > 0 ? [{ firstBlock, blockCount }] : [];
}

/** Without the `unused` blocks, as Linux's tools and boot loaders read a partition. */
export function skipBlocks({ firstBlock, blockCount }: BlockRange, unused: readonly UnusedBlock[]): BlockMap {
  const starts = [firstBlock, ...unused.map(({ block }) => block + 1)];
  const ends = [...unused.map(({ block }) => block), firstBlock + blockCount];
  return starts.flatMap((start, i) => keepBlocks({ firstBlock: start, blockCount: ends[i] - start }));
}
