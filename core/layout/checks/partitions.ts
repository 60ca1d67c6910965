import { LIMITS } from '../../limits';
import { PARTITION, type Config, type Partition } from '../model';
import { boundsFaults } from './bounds';
import { firstRepeated, type Fault, type Problem } from './problem';

function* partitionFaults(config: Config, partition: Partition): Generator<Fault> {
  const { name, startBlock, endBlock, layout } = partition;
  const subject = `Partition "${name}"`;
  if (name === '') yield { path: ['name'], message: 'A partition has no name.' };
  for (const { path, message } of boundsFaults(PARTITION, partition))
    yield { path, message: `${subject}: ${message}` };
  if (endBlock !== -1 && endBlock < startBlock) {
    const advice = "Give its last block, or -1 for the dump's end.";
    yield {
      path: ['endBlock'],
      message: `${subject} ends at block ${endBlock} but starts at ${startBlock}. ${advice}`,
    };
  }
  if (!config.layouts.some((candidate) => candidate.name === layout)) {
    yield { path: ['layout'], message: `${subject} names the layout "${layout}", which is missing.` };
  }
}

export function* checkPartitions(config: Config): Generator<Problem> {
  const { partitions, layouts } = config;
  const path = ['partitions'];
  if (Math.max(partitions.length, layouts.length) > LIMITS.partitions) {
    const message = `A config may have at most ${LIMITS.partitions} partitions, and as many layouts.`;
    yield { severity: 'error', path, message };
    return;
  }
  if (partitions.length === 0)
    yield { severity: 'incomplete', path, message: 'The config has no partition.' };
  for (const [kind, items] of [['partitions', partitions] as const, ['layouts', layouts] as const]) {
    const name = firstRepeated(items);
    if (name !== undefined) yield { severity: 'error', path, message: `Two ${kind} are named "${name}".` };
  }
  for (const partition of partitions) {
    for (const fault of partitionFaults(config, partition)) {
      yield { ...fault, severity: 'error', partition: partition.name };
    }
  }
}
