/** The chip map in physical order, as the blocks lie, or in logical order, as the device reads them. */
import { BLOCK_ROLES, type BlockMapResult, HOLE, LOST } from '../../core/results/block-map';
import { type ChipMap, emptyChipMap } from '../../core/results/chip-map';
import type { DiffResult } from '../../core/results/diff';
import type { Flag } from './symbols';

export type Order = 'physical' | 'logical';

export interface Arrangement {
  /** Its entries are in this order. */
  readonly map?: ChipMap;
  /** The physical block at each position, if they differ. It is negative where there is none. */
  readonly blocks?: Int32Array;
  /** By position. */
  readonly flags: ReadonlyMap<number, Flag>;
}

const FLAG_OF_ROLE: Partial<Record<(typeof BLOCK_ROLES)[number], Flag>> = {
  remapped: 'remapped',
  duplicate: 'duplicate',
  undecided: 'duplicate',
  stale: 'stale',
};

/** A position past the last block of its partition, or in none. */
const UNUSED = Math.min(HOLE, LOST) - 1;

/** Whether the two orders differ at all. */
export const isRearranged = ({ partitions }: BlockMapResult) =>
  partitions.some(({ physical, firstLogical }) =>
    physical.some((block, index) => block !== firstLogical + index),
  );

export function arrange(
  map: ChipMap | undefined,
  result: BlockMapResult | undefined,
  order: Order,
  comparison?: DiffResult,
): Arrangement {
  const partitions =
    result?.partitions.filter(({ rawBlockSize }) => rawBlockSize === map?.rawBlockSize) ?? [];
  const ofBlocks = new Map<number, Flag>();
  for (const { roles, firstPhysical } of partitions) {
    roles.forEach((role, index) => {
      const flag = FLAG_OF_ROLE[BLOCK_ROLES[role]];
      if (flag) ofBlocks.set(firstPhysical + index, flag);
    });
  }
  for (const { blocks, rawBlockSize } of comparison?.partitions ?? []) {
    const scale = rawBlockSize / (map?.rawBlockSize ?? rawBlockSize);
    for (const block of blocks[0]) ofBlocks.set(Math.floor(block * scale), 'different');
  }
  if (!map || partitions.length === 0 || order === 'physical') return { map, flags: ofBlocks };

  const ends = partitions.map(({ firstLogical, physical }) => firstLogical + physical.length);
  const blocks = new Int32Array(Math.max(map.health.length, ...ends)).fill(UNUSED);
  for (const { physical, firstLogical } of partitions) blocks.set(physical, firstLogical);

  const arranged = emptyChipMap(blocks.length, map.rawBlockSize);
  const flags = new Map<number, Flag>();
  blocks.forEach((block, position) => {
    const flag = block === HOLE || block === LOST ? 'missing' : ofBlocks.get(block);
    if (flag) flags.set(position, flag);
    if (block < 0) return;
    for (const key of ['health', 'flips', 'worst', 'failed'] as const)
      arranged[key][position] = map[key][block];
  });
  return { map: arranged, blocks, flags };
}
