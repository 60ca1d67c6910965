/** Builds a partition's block map from the numbers that its blocks carry. */
import { finding, type Finding } from '../../findings';
import {
  type BlockOrder,
  blocksOf,
  type CorrectedChip,
  mapOfBlocks,
  plainOrder,
  type Region,
  type UnusedBlock,
} from '../../volume';
import { claimsOf } from './claims';
import { settleContests } from './duplicates';
import type { Stamp } from './stamps';

/** A device keeps few old copies, so a field that leaves this many blocks over for each that it places is not the number. */
const MOST_LEFT_OVER = 2;

export function arrangeBlocks(chip: CorrectedChip, region: Region, stamps: readonly Stamp[]): BlockOrder {
  const partition = region.partition.name;
  const claims = claimsOf(region, stamps);
  const { contests, unreadable, outside } = claims;
  const placed = claims.blocks.filter((block) => typeof block === 'number').length;
  const others = stamps.filter(({ state }) => /numbered|unreadable|other/.test(state)).length - placed;
  if (others > MOST_LEFT_OVER * placed) {
    const findings = [finding('implausible-block-numbers', { placed, others }, { partition })];
    return { ...plainOrder(region, 'keep', 'default'), findings };
  }

  const { blocks, undecided } = settleContests(chip, region, stamps, claims);
  const { firstBlock } = blocksOf(region, region.layout.geometry);
  const stale = [...contests].flatMap(([logical, all]) =>
    all
      .filter((block) => block !== blocks[logical])
      .map((block) => ({ block, why: 'stale' as const, logical })),
  );
  const unused: UnusedBlock[] = [
    ...stale,
    ...outside.map((block) => ({ block, why: 'unplaced' as const })),
    ...stamps.flatMap(({ state }, i): UnusedBlock[] => {
      if (state === 'numbered' || state === 'blank') return [];
      return [{ block: firstBlock + i, why: state === 'bad' || state === 'reserved' ? state : 'unplaced' }];
    }),
  ];

  const missing = blocks.length - placed;
  // A number that no block has was never written, unless a block that cannot say its own may have had it.
  const isLost = missing > 0 && unreadable.length > 0;
  const about = (list: readonly number[]) => [{ count: list.length }, { partition, block: list[0] }] as const;
  const findings: (Finding | false)[] = [
    finding('numbered-blocks', { placed, missing, stale: stale.length }, { partition }),
    unreadable.length > 0 && finding(isLost ? 'lost-block-numbers' : 'unplaced-blocks', ...about(unreadable)),
    outside.length > 0 && finding('unplaced-blocks', ...about(outside)),
    undecided.length > 0 &&
      finding('undecided-blocks', { count: undecided.length, logical: undecided[0] }, { partition }),
  ];
  return {
    scheme: 'block-numbers',
    reason: 'layout',
    map: mapOfBlocks(
      isLost ? blocks.map((block) => (block === 'hole' ? 'lost' : block)) : blocks,
      new Set(undecided),
    ),
    unused: unused.sort((a, b) => a.block - b.block),
    findings: findings.filter((found) => found !== false),
  };
}
