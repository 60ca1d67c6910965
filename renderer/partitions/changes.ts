/** Changes to a config's partitions and block verdicts. Each takes a config and gives a new one. */
import { layoutOf } from '../../core/layout/layout';
import type { Config, Partition } from '../../core/layout/model';

export function freeName(wanted: string, taken: readonly { name: string }[]): string {
  const names = new Set(taken.map(({ name }) => name));
  let name = wanted;
  for (let number = 2; names.has(name); number++) name = `${wanted}_${number}`;
  return name;
}

/** Also drops the layouts that only the partitions before the change used. */
function withPartitions(config: Config, partitions: readonly Partition[]): Config {
  const isUsedBy = (users: readonly Partition[], name: string) => users.some(({ layout }) => layout === name);
  const layouts = config.layouts.filter(
    ({ name }) => isUsedBy(partitions, name) || !isUsedBy(config.partitions, name),
  );
  return { ...config, layouts, partitions };
}

export function withPartitionChanged(config: Config, name: string, changes: Partial<Partition>): Config {
  return withPartitions(
    config,
    config.partitions.map((partition) =>
      partition.name === name ? { ...partition, ...changes } : partition,
    ),
  );
}

const lastOf = ({ endBlock }: Partition) => (endBlock === -1 ? Infinity : endBlock);

const overlaps = (a: Partition, b: Partition) => a.startBlock <= lastOf(b) && b.startBlock <= lastOf(a);

/** The partitions that share blocks with `partition`, where neither holds the other as a second view would. */
export function straddlersOf({ partitions }: Config, partition: Partition): Partition[] {
  const holds = (a: Partition, b: Partition) => a.startBlock <= b.startBlock && lastOf(b) <= lastOf(a);
  return partitions.filter(
    (other) => overlaps(other, partition) && !holds(other, partition) && !holds(partition, other),
  );
}

/**
 * Moves a partition's border to just before `block`. A neighbour that it touches or runs into follows, and keeps at
 * least one block.
 */
export function withBorderMoved(
  config: Config,
  name: string,
  side: 'start' | 'end',
  block: number,
  blockCount: number,
): Config {
  const moved = config.partitions.find((each) => each.name === name);
  if (!moved) return config;
  const beyond = config.partitions.filter((other) =>
    side === 'end'
      ? other.startBlock > lastOf(moved) && other.startBlock < blockCount
      : lastOf(other) < moved.startBlock,
  );
  const border =
    side === 'end'
      ? Math.min(block, ...beyond.map((other) => Math.min(lastOf(other), blockCount - 1)))
      : Math.max(block, ...beyond.map(({ startBlock }) => startBlock + 1));

  const starting = (partition: Partition) => ({ ...partition, startBlock: border });
  const ending = (partition: Partition) => ({
    ...partition,
    endBlock: border >= blockCount ? -1 : border - 1,
  });
  const follows = (other: Partition) =>
    side === 'end'
      ? other.startBlock < border || other.startBlock === lastOf(moved) + 1
      : lastOf(other) >= border || lastOf(other) + 1 === moved.startBlock;
  const [own, others] = side === 'end' ? [ending, starting] : [starting, ending];
  const partitions = config.partitions.map((each) =>
    each === moved ? own(each) : beyond.includes(each) && follows(each) ? others(each) : each,
  );
  return { ...config, partitions };
}

/** The new partition takes the blocks after those that have an end, or all of them if none are left. */
export function withPartitionAdded(config: Config, layout: string, blockCount: number): Config {
  const next = Math.max(-1, ...config.partitions.map(({ endBlock }) => endBlock)) + 1;
  const name = freeName('partition', config.partitions);
  const added = { name, startBlock: next < blockCount ? next : 0, endBlock: -1, layout };
  return withPartitions(config, [...config.partitions, added]);
}

export function withoutPartition(config: Config, name: string): Config {
  const others = config.partitions.filter((partition) => partition.name !== name);
  return others.length === 0 ? config : withPartitions(config, others);
}

/** Gives a partition a copy of its layout, to be painted apart from the others. */
export function withOwnLayout(config: Config, partition: Partition): Config {
  const name = freeName(`${partition.name}_layout`, config.layouts);
  const layouts = [...config.layouts, { ...layoutOf(config, partition), name }];
  return withPartitionChanged({ ...config, layouts }, partition.name, { layout: name });
}

export function verdictByHand({ blockOverrides }: Config, block: number) {
  return (['bad', 'good'] as const).find((verdict) => blockOverrides?.[verdict].includes(block));
}

/** Makes `blocks` the whole list of those with this verdict. */
export function withBlocksJudged(config: Config, verdict: 'bad' | 'good', blocks: readonly number[]): Config {
  const cleared = (config.blockOverrides?.[verdict] ?? []).reduce(
    (each, block) => withBlockMarked(each, block),
    config,
  );
  return blocks.reduce((each, block) => withBlockMarked(each, block, verdict), cleared);
}

/** Without a verdict, the block's markers count again. */
export function withBlockMarked(config: Config, block: number, verdict?: 'bad' | 'good'): Config {
  const { blockOverrides, ...rest } = config;
  function blocksJudged(kind: 'bad' | 'good') {
    const others = blockOverrides?.[kind].filter((each) => each !== block) ?? [];
    return kind === verdict ? [...others, block].sort((a, b) => a - b) : others;
  }
  const [bad, good] = [blocksJudged('bad'), blocksJudged('good')];
  return bad.length + good.length === 0 ? rest : { ...rest, blockOverrides: { bad, good } };
}
