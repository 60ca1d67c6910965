/** Compares two dumps after correction. */
import { finding, type Finding, sentenceOf } from '../../../../core/findings';
import { rawBlockSize, rawPageSize } from '../../../../core/layout/layout';
import type { DiffResult, Pair, PartitionComparison } from '../../../../core/results/diff';
import { totalBytes } from '../../../../core/volume';
import type { Job } from '../../pool/job';
import { summarize, withRescues } from '../scan';
import { compareBlocks } from './blocks';
import { compareContent } from './content';
import { type Compared, openSide, type Part, type Side } from './side';

function alone({ region }: Part, state: 'added' | 'removed'): PartitionComparison {
  const [name, none] = [region.partition.name, [[], []] as const];
  return {
    name,
    state,
    rawBlockSize: rawBlockSize(region.layout.geometry),
    blocks: none,
    undecidedBlocks: none,
  };
}

async function comparePartitions(job: Job, given: Pair<Compared>) {
  const sides: Pair<Side> = [await openSide(job, given[0]), await openSide(job, given[1])];
  const total = totalBytes([...sides[0].parts.values()].map(({ region }) => region));
  let done = 0;
  const advance = (bytes: number) => job.progress('Comparing', (done += bytes), total);
  const partitions: PartitionComparison[] = [];
  for (const [name, part] of sides[0].parts) {
    const other = sides[1].parts.get(name);
    partitions.push(other ? await compareBlocks(job, [part, other], advance) : alone(part, 'removed'));
  }
  for (const [name, part] of sides[1].parts)
    if (!sides[0].parts.has(name)) partitions.push(alone(part, 'added'));
  return { sides, partitions };
}

/** What is wrong with one dump is no difference, but bears on how far the comparison can be trusted. */
async function doubtsOn(job: Job, { dump, parts }: Side): Promise<Finding[]> {
  const tallies = [...parts.values()].map(({ tally }) => tally);
  const { findings = [] } = tallies.length > 0 ? await summarize(job, dump, tallies) : {};
  return findings
    .filter(({ severity }) => severity === 'fault')
    .map((found) => finding('unsound-side', { cause: sentenceOf(found) }, { file: dump.originals[0].name }));
}

/** Bytes after the last whole page belong to no partition. */
async function endFindings(job: Job, given: Pair<Compared>): Promise<Finding[]> {
  const sizes: [number, number] = [given[0].dump.size, given[1].dump.size];
  if (sizes[0] !== sizes[1]) return [finding('sizes-differ', { sizes })];
  const bytes = sizes[0] % rawPageSize(given[0].config.layouts[0].geometry);
  const byteWise = {
    geometry: { pageSize: 1, oobSize: 0, pagesPerBlock: 1 },
    range: { firstPage: sizes[0] - bytes, pageCount: bytes },
  };
  const [first, second] = await Promise.all(
    given.map(({ dump }) => job.task('readRaw', { dump, ...byteWise })),
  );
  return Buffer.compare(first.raw, second.raw) === 0 ? [] : [finding('ends-differ', { bytes })];
}

export async function diff(job: Job, given: Pair<Compared>, rescue = true): Promise<DiffResult> {
  const { sides, partitions } = await comparePartitions(job, given);
  const inDoubt = partitions.filter(
    ({ state, undecidedBlocks }) => state === 'undecided' || undecidedBlocks.flat().length > 0,
  );
  if (rescue && inDoubt.length > 0) {
    const names = inDoubt.map(({ name }) => name);
    const rescued = async (side: number) => ({
      config: given[side].config,
      dump: await withRescues(job, given[side].dump, sides[side].config, names),
    });
    const again = [await rescued(0), await rescued(1)] as const;
    if (again.some(({ dump }) => dump.rescues)) return diff(job, again, false);
  }

  const named = (...states: PartitionComparison['state'][]) =>
    partitions.filter(({ state }) => states.includes(state)).map(({ name }) => name);
  const differing = named('changed', 'added', 'removed');
  const faults = [
    ...(await endFindings(job, given)),
    ...(differing.length > 0 ? [finding('partitions-differ', { partitions: differing })] : []),
    ...inDoubt.map(({ name: partition, undecidedBlocks }) =>
      finding(
        'comparison-undecided',
        { blocks: Math.max(...undecidedBlocks.map(({ length }) => length)) },
        { partition },
      ),
    ),
  ];
  return {
    equal: faults.length === 0,
    partitions,
    ...(await compareContent(job, sides, [...differing, ...named('undecided')])),
    findings: [...(await doubtsOn(job, sides[0])), ...(await doubtsOn(job, sides[1])), ...faults],
  };
}
