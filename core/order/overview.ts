/** A block map spelled out block by block, for drawing it and for telling both addresses of a block. */
import { rawBlockSize } from '../layout/layout';
import { BLOCK_ROLES, type BlockRole, HOLE, LOST, NOWHERE, type PartitionBlocks } from '../results/block-map';
import { blocksInMap, blocksOf, type OrderedRegion, reachOf } from '../volume';

export function overviewOf(region: OrderedRegion): PartitionBlocks {
  const { scheme, reason, map, unused, tableBlocks = [], hasLogicalBounds } = region.order;
  const { geometry } = region.layout;
  const firstLogical = blocksOf(region, geometry).firstBlock;
  const reach = reachOf(region, tableBlocks);
  const logical = new Int32Array(reach.blockCount).fill(NOWHERE);
  const roles = new Uint8Array(reach.blockCount);
  const mark = (block: number, role: BlockRole, index?: number) => {
    roles[block - reach.firstBlock] = BLOCK_ROLES.indexOf(role);
    if (index !== undefined) logical[block - reach.firstBlock] = firstLogical + index;
  };

  const blocks = blocksInMap(map);
  const contested = new Set(unused.flatMap((each) => (each.why === 'stale' ? [each.logical] : [])));
  const doubtful = new Set(map.flatMap((run) => ('isDoubtful' in run ? blocksInMap([run]) : [])));
  // Bad blocks only push later ones up. A block is a stand-in if a later one lies below it, or it lies in the reserve.
  let ceiling = hasLogicalBounds ? Math.min(...tableBlocks) : Infinity;
  for (let index = blocks.length - 1; index >= 0; index--) {
    const block = blocks[index];
    if (typeof block === 'string') continue;
    const isStandIn = hasLogicalBounds && block > ceiling;
    ceiling = Math.min(ceiling, block);
    if (doubtful.has(block)) mark(block, 'undecided', index);
    else mark(block, isStandIn ? 'remapped' : contested.has(index) ? 'duplicate' : 'placed', index);
  }
  for (const each of unused) mark(each.block, each.why, each.why === 'stale' ? each.logical : undefined);
  for (const block of tableBlocks) mark(block, 'table');

  return {
    name: region.partition.name,
    scheme,
    reason,
    rawBlockSize: rawBlockSize(geometry),
    firstLogical,
    physical: Int32Array.from(blocks, (block) => (block === 'hole' ? HOLE : block === 'lost' ? LOST : block)),
    firstPhysical: reach.firstBlock,
    logical,
    roles,
  };
}
