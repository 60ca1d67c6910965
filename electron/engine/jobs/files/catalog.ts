/** What a dump holds, down to each file's place. Every operation on files starts from it. */
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../../../core/errors';
import { finding } from '../../../../core/findings';
import { isBareImage } from '../../../../core/layout/bare';
import type { Config } from '../../../../core/layout/model';
import { orderFindings } from '../../../../core/results/block-map';
import type { FileAddress } from '../../../../core/results/files';
import {
  type BadBlockPolicy,
  blocksOf,
  keepBlocks,
  partitionPlan,
  type PartitionPlan,
  partitionSize,
  type Region,
  type VolumePlan,
} from '../../../../core/volume';
import type { Job } from '../../pool/job';
import type { Dump } from '../../source';
import type { FileInBatch, Stored, Surveyed } from '../../worker/files/types';
import { pack } from '../../worker/parcel';
import { shareLayout } from '../../worker/shared-layout';
import { numberedLayout } from '../block-numbers';
import { regionFindings, rescueFindings } from '../findings';
import { orderAsContent } from '../plan';
import { decodableRegions, withRescues } from '../scan';

export interface FilesRequest {
  readonly dump: Dump;
  readonly config: Config;
  readonly partitions?: readonly string[];
  readonly badBlocks?: BadBlockPolicy;
  readonly deleted?: boolean;
  /** True if absent. */
  readonly rescue?: boolean;
}

export interface CatalogedPartition {
  readonly name: string;
  readonly size: number;
  readonly pages: PartitionPlan;
  readonly stored: Stored;
}

export interface Catalog extends Surveyed {
  /** With whatever was rescued. */
  readonly dump: Dump;
  readonly partitions: readonly CatalogedPartition[];
}

/** The window asks for one file after the other, and must not wait for a survey each time. */
const latest = new WeakMap<Dump, { key: unknown; catalog: Catalog }>();

export async function catalogOf(job: Job, request: FilesRequest): Promise<Catalog> {
  const { dump, config, partitions = [], badBlocks = 'auto', deleted = false, rescue = true } = request;
  const key = { config, partitions, badBlocks, deleted, rescue };
  const kept = latest.get(dump);
  if (kept && isDeepStrictEqual(kept.key, key)) return kept.catalog;
  const catalog = await surveyAll(job, { dump, ...key });
  latest.set(dump, { key, catalog });
  return catalog;
}

/** A bare image's pages are made up, so the readers must find its blocks themselves. */
function withoutShape(pages: PartitionPlan, { size, gaps, rescues }: Dump): VolumePlan {
  const { layout, map, endPage } = pages;
  const whole = keepBlocks(blocksOf({ firstPage: 0, pageCount: endPage }, layout.geometry));
  // The way through the pages is slow, and is needed only where it changes something.
  const isUnchanged = isDeepStrictEqual(map, whole) && gaps.length === 0 && !rescues?.length;
  if (isUnchanged || partitionSize(pages) !== size) return { kind: 'bare' };
  return { kind: 'runs', of: pages, runs: [{ kind: 'copied', offset: 0, length: size }] };
}

/** In physical order, the files of a disk whose blocks are numbered would be wrong, and no code would tell. */
async function withNumbers(job: Job, dump: Dump, region: Region): Promise<Region> {
  const layout = region.layout.blockNumber ? undefined : await numberedLayout(job, dump, region);
  return layout ? { ...region, layout } : region;
}

async function surveyAll(job: Job, request: FilesRequest): Promise<Catalog> {
  const { config, partitions, deleted, rescue } = request;
  const dump = rescue ? await withRescues(job, request.dump, config, partitions) : request.dump;
  const given = decodableRegions(dump, config, partitions);
  const numbered = await Promise.all(given.map((region) => withNumbers(job, dump, region)));
  const regions = await orderAsContent(job, dump, request, numbered);
  const isBare = isBareImage(config);
  const parts = regions.map((region) => {
    const pages = partitionPlan(region);
    const chip = { dump, shared: shareLayout(region.layout), overrides: config.blockOverrides };
    const plan = isBare ? withoutShape(pages, dump) : pages;
    return {
      name: region.partition.name,
      size: isBare ? dump.size : partitionSize(pages),
      pages,
      chip,
      plan,
    };
  });

  const surveys: Surveyed[] = [];
  const surveyed = job.inOrder(parts.entries(), ([i, { name, chip, plan }]) =>
    job.task('surveyPartition', { ...chip, partition: name, plan, deleted, unused: regions[i].order.unused }),
  );
  job.progress('Finding files', 0, parts.length, 'steps');
  for await (const [, survey] of surveyed)
    job.progress('Finding files', surveys.push(survey), parts.length, 'steps');
  return {
    dump,
    partitions: parts.map(({ chip, plan, ...part }) => ({ ...part, stored: { chip, plan: pack(plan) } })),
    fileSystems: surveys.flatMap(({ fileSystems }) => fileSystems),
    volumes: surveys.flatMap(({ volumes }) => volumes),
    findings: [
      ...regions.flatMap((region) => regionFindings(region)),
      ...rescueFindings(dump),
      ...numbered
        .filter((region) => !given.includes(region))
        .map(({ partition }) => finding('numbers-not-named', {}, { partition: partition.name })),
      ...orderFindings(regions),
      ...surveys.flatMap(({ findings }) => findings),
    ],
  };
}

export function fileAt({ fileSystems }: Catalog, { fileSystem, entry }: FileAddress): FileInBatch {
  const system = fileSystems.at(fileSystem);
  const batch = system?.batches.find(({ first, count }) => entry < first + count);
  if (!system || !batch) throw new InputError('That file is no longer in the listing.');
  return { stored: system.stored, batch, entry };
}
