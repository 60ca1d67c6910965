import { LIMITS } from '../../limits';
import type { Config, Partition } from '../model';
import { error, expectWithin, isWithin, type Problem } from './problem';

const MAX_BLOCK = 2 ** 32;

function* checkPartition(
  config: Config,
  { name, startBlock, endBlock, layout }: Partition,
): Generator<Problem> {
  const subject = `Partition "${name}"`;
  if (name === '') yield error('partitions', 'A partition has no name.');
  yield* expectWithin('partitions', `${subject}: the start block`, startBlock, [0, MAX_BLOCK]);
  if (endBlock !== -1 && !isWithin(endBlock, startBlock, MAX_BLOCK)) {
    yield error(
      'partitions',
      `${subject} ends at block ${endBlock} but starts at ${startBlock}. Give its last block, or -1 for the dump's end.`,
    );
  }
  if (!config.layouts.some((candidate) => candidate.name === layout)) {
    yield error('partitions', `${subject} names the layout "${layout}", which is missing.`);
  }
}

function firstRepeated(items: readonly { name: string }[]): string | undefined {
  const seen = new Set<string>();
  return items.find(({ name }) => seen.size === seen.add(name).size)?.name;
}

export function* checkPartitions(config: Config): Generator<Problem> {
  const { partitions, layouts } = config;
  if (Math.max(partitions.length, layouts.length) > LIMITS.partitions) {
    yield error(
      'partitions',
      `A config may have at most ${LIMITS.partitions} partitions, and as many layouts.`,
    );
    return;
  }
  if (partitions.length === 0) {
    yield { severity: 'incomplete', field: 'partitions', message: 'The config has no partition.' };
  }
  for (const [kind, items] of [['partitions', partitions] as const, ['layouts', layouts] as const]) {
    const name = firstRepeated(items);
    if (name !== undefined) yield error('partitions', `Two ${kind} are named "${name}".`);
  }
  for (const partition of partitions) {
    for (const problem of checkPartition(config, partition)) yield { ...problem, partition: partition.name };
  }
}
