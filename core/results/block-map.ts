import type { Finding } from '../findings';
import type { BlockOrder, Region } from '../volume';

/** What a report records of a partition's block map. Plain JSON. */
export type RecordedOrder = Omit<BlockOrder, 'findings'>;

export function recordedOrder({ findings, ...order }: BlockOrder): RecordedOrder {
  return order;
}

/** Each once, though one on a remap table goes with every partition. */
export function orderFindings(regions: readonly Region[]): Finding[] {
  const all = regions.flatMap(({ order }) => order?.findings ?? []);
  return [...new Map(all.map((found) => [JSON.stringify(found), found])).values()];
}

/**
 * What a physical block is to its partition. `remapped` stands in for a worn block, out of the order of its neighbours.
 * `duplicate` shares its number with other blocks and is the one that is read, `undecided` if nothing speaks for it,
 * and `stale` is one of the others. `table` holds the remap table, and `unplaced` has data but no usable number.
 */
export const BLOCK_ROLES = [
  'unused',
  'placed',
  'remapped',
  'duplicate',
  'undecided',
  'stale',
  'unplaced',
  'bad',
  'reserved',
  'table',
] as const;
export type BlockRole = (typeof BLOCK_ROLES)[number];

/** In `physical`: no block was ever written there, or the one that was is not found. In `logical`: it has no place. */
export const [HOLE, LOST, NOWHERE] = [-1, -2, -1];

/** One partition in both orders. Blocks are those of its own layout. */
export interface PartitionBlocks extends Pick<BlockOrder, 'scheme' | 'reason'> {
  readonly name: string;
  readonly rawBlockSize: number;
  /** The logical address of its first block. Addresses count on from its start block, as a table's offsets do. */
  readonly firstLogical: number;
  /** For each logical block from `firstLogical` on, its physical block, or `HOLE` or `LOST`. */
  readonly physical: Int32Array;
  /** The physical block that the next two start at. They may reach past the partition's bounds. */
  readonly firstPhysical: number;
  /** For each physical block, its logical address, or `NOWHERE`. A stale block has the one that it claims. */
  readonly logical: Int32Array;
  /** For each physical block, an index into `BLOCK_ROLES`. */
  readonly roles: Uint8Array;
}

export interface BlockMapResult {
  /** Whether any partition's blocks follow a remap table or their numbers. */
  readonly isReordered: boolean;
  readonly partitions: readonly PartitionBlocks[];
  readonly findings: readonly Finding[];
}
