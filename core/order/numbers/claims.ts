/** Which physical blocks claim each logical one. */
import { LIMITS } from '../../limits';
import { blocksOf, type Placement, type Region } from '../../volume';
import { numberFields } from './field';
import type { Stamp } from './stamps';
import { zonesOf } from './zones';

export interface Claims {
  /** For each logical block, the first physical one that claims it. */
  readonly blocks: Placement[];
  /** All that claim a logical block, where there are several. */
  readonly contests: Map<number, number[]>;
  /** Written blocks whose pages disagree on their number. */
  readonly unreadable: number[];
  /** Those with a number that no block can have. */
  readonly outside: number[];
}

/** `stamps` has one entry for each block of the region. */
export function claimsOf({ layout, ...pages }: Region, stamps: readonly Stamp[]): Claims {
  const { firstBlock } = blocksOf(pages, layout.geometry);
  const zones = zonesOf(numberFields(layout).rule, stamps.length);
  const claims: Claims = { blocks: [], contests: new Map(), unreadable: [], outside: [] };
  const { blocks, contests } = claims;
  stamps.forEach((stamp, index) => {
    const block = firstBlock + index;
    if (stamp.state === 'unreadable') claims.unreadable.push(block);
    if (stamp.state !== 'numbered') return;
    const logical = zones.logicalOf(index, stamp.number);
    if (logical === undefined || logical >= LIMITS.numberedBlocks) return void claims.outside.push(block);
    while (blocks.length <= logical) blocks.push('hole');
    const holder = blocks[logical];
    if (typeof holder === 'string') blocks[logical] = block;
    else if (contests.has(logical)) contests.get(logical)?.push(block);
    else contests.set(logical, [holder, block]);
  });
  while (blocks.length < zones.leastBlocks) blocks.push('hole');
  return claims;
}
