import type { SearchResult } from '../../../core/formats/partitions';
import { rawBlockSize } from '../../../core/layout/layout';
import type { Config } from '../../../core/layout/model';
import { choiceFindings, type PartitionContent, type TablesResult } from '../../../core/results/tables';
import type { Job } from '../pool/job';
import { SLICE_BYTES } from '../slices';
import { countsFromChip, ownedRegions } from '../../../core/volume';
import { type Dump, onChip } from '../source';
import { blockFindings } from './findings';
import { PartitionTally } from './partition-tally';
import { orderRegions } from './plan';
import { decodableRegions } from './scan';

/** Searches the whole dump, also where no partition lies. */
export async function findTables(job: Job, given: Dump, config: Config): Promise<TablesResult> {
  const dump = config.partitions.length > 1 && !countsFromChip(config) ? given : onChip(given);
  const regions = ownedRegions(decodableRegions(dump, config));
  const { blockCount, geometry, sought, order } = await job.task('planTableSearch', { dump, config });
  const blocksEach = Math.ceil((2 * SLICE_BYTES) / rawBlockSize(geometry));
  const shards = Array.from({ length: Math.ceil(blockCount / blocksEach) }, (_, i) => ({
    from: i * blocksEach,
    to: Math.min(blockCount, (i + 1) * blocksEach),
  }));

  const results: SearchResult[] = [];
  const searched = job.inOrder(shards, (shard) =>
    job.task('searchTables', { dump, config, order, ...shard }),
  );
  for await (const [{ to }, found] of searched) {
    results.push(found);
    job.progress('Searching for tables', Math.min(dump.size, to * rawBlockSize(geometry)), dump.size);
  }
  const tables = await job.task('rankTables', { dump, config, order, results });

  const skipping = await orderRegions(job, dump, { config, badBlocks: 'skip' }, regions);
  const tallies = skipping.map((region) => new PartitionTally(dump, region, config.blockOverrides));
  const judged = tallies.map((tally) => tally.result());
  return {
    tables,
    sought,
    badBlocks: judged.flatMap(({ badBlocks }) => badBlocks),
    reservedBlocks: judged.flatMap(({ reservedBlocks }) => reservedBlocks),
    findings: [...dump.findings, ...(await blockFindings(job, tallies)), ...choiceFindings(tables)],
  };
}

export async function labelPartitions(job: Job, dump: Dump, config: Config): Promise<PartitionContent[]> {
  decodableRegions(dump, config);
  const { order } = await job.task('planTableSearch', { dump, config });
  const labels: PartitionContent[] = [];
  const labelled = job.inOrder(config.partitions.keys(), (index) =>
    job.task('labelPartition', { dump, config, order, index }),
  );
  for await (const [, label] of labelled) labels.push(label);
  return labels;
}
