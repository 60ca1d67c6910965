import type { Config } from '../../core/layout/model';
import { verdictByHand } from '../partitions/changes';
import { describeBlockPlace, placeOfBlock } from '../state/block-order';
import { healthOf, type Results } from '../state/results';
import { countOf } from '../ui/format';
import type { Arrangement } from './arrangement';
import { LOOKS } from './symbols';

/** What lies at a position of the map, with both of its addresses where they differ. */
export function describePosition(
  position: number,
  { blocks, flags }: Arrangement,
  config: Config,
  { map, order }: Pick<Results, 'map' | 'order'>,
): string {
  const block = blocks?.[position] ?? position;
  if (block < 0) return `Logical block ${position}: ${flags.has(position) ? 'missing' : 'in no partition'}`;

  const judged = verdictByHand(config, block);
  const facts = [LOOKS[healthOf(map, block)].label];
  if (judged) facts.push(`set ${judged} by hand`);
  facts.push(...describeBlockPlace(order && placeOfBlock(order, block), block));
  if (flags.get(position) === 'different') facts.push('different in the other dump');
  if (map?.failed[block]) facts.push(countOf(map.failed[block], 'lost codeword'));
  if (map?.flips[block])
    facts.push(`${countOf(map.flips[block], 'flip')}, up to ${map.worst[block]} in a codeword`);
  return `Block ${block}: ${facts.join(', ')}`;
}
