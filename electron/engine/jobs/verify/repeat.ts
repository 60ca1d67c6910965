/** Does the work of a report again, writes nothing, and compares the result with the folder. */
import { join } from 'node:path';
import { finding, type Finding } from '../../../../core/findings';
import { rawPageSize } from '../../../../core/layout/layout';
import type { Config } from '../../../../core/layout/model';
import type { Reading } from '../../../../core/results/files';
import {
  pageRuns,
  partitionPlan,
  type PartitionPlan,
  partitionSize,
  totalBytes,
} from '../../../../core/volume';
import type { Job } from '../../pool/job';
import type { IndexedEntry } from '../../report/file-index';
import type { Report } from '../../report/model';
import { pagesPerSlice } from '../../slices';
import type { Dump, FileNode } from '../../source';
import { inspectFile } from '../../source/file';
import { shareLayout } from '../../worker/shared-layout';
import type { Seen } from '../../worker/verify';
import { BUILD } from '../../version';
import { catalogOf } from '../files/catalog';
import { listed, readShelves } from '../files/read';
import { PartitionTally } from '../partition-tally';
import { orderRegions } from '../plan';
import { decodableRegions, summarize, withRescues } from '../scan';

export interface Recorded {
  readonly report: Report;
  readonly directory: string;
  /** What messages call the directory. */
  readonly folder: string;
  readonly entries: readonly IndexedEntry[];
  /** By the recorded names. */
  readonly seen: ReadonlyMap<string, Seen>;
}

const COUNTS = ['codewords', 'correctedBits', 'erasedBits', 'badBlocks'] as const;
const ATTRIBUTES = ['type', 'size', 'mode', 'uid', 'gid', 'mtime', 'target', 'verdict'] as const;

function disagreements<Field extends string>(
  subject: string,
  fields: readonly Field[],
  ...both: Partial<Record<Field, unknown>>[]
): Record<'subject' | 'field' | 'recorded' | 'found', string>[] {
  return fields.flatMap((field) => {
    const [recorded, found] = both.map((each) => JSON.stringify(each[field] ?? null));
    return recorded === found ? [] : { subject, field, recorded, found };
  });
}

/** Counts the partition into its tally, and gives the first byte in which `file` differs from it. */
async function comparePartition(
  job: Job,
  tally: PartitionTally,
  plan: PartitionPlan,
  file: FileNode | undefined,
  advance: (bytes: number) => void,
): Promise<number | undefined> {
  const runs = pageRuns(plan, pagesPerSlice(plan.layout.geometry));
  const compared = job.inOrder(runs, (run) =>
    job.race(
      (async () => {
        if ('absent' in run) return { differsAt: file && (await job.task('compareBlank', { ...run, file })) };
        const slice = { ...tally.slice(run.pages), shared: shareLayout(plan.layout) };
        if (!file) return { decoded: await job.task('decodeSlice', slice) };
        const decoded = await job.task('compareSlice', { ...slice, file, offset: run.offset });
        return { decoded, differsAt: decoded.differsAt };
      })(),
    ),
  );
  let first: number | undefined;
  for await (const [run, { decoded, differsAt }] of compared) {
    first ??= differsAt;
    if (!decoded || 'absent' in run) continue;
    tally.add(run.pages, decoded);
    advance(run.pages.pageCount * rawPageSize(plan.layout.geometry));
  }
  return first;
}

async function repeatPartitions(
  job: Job,
  given: Dump,
  config: Config,
  recorded: Recorded,
): Promise<Finding[]> {
  const { report, directory, folder, seen } = recorded;
  const names = report.partitions.map(({ name }) => name);
  // The flips that the report lists as rescued are found anew, or a forged one could bend any byte.
  const dump = report.rescues?.length ? await withRescues(job, given, config, names) : given;
  const planning = { config, badBlocks: report.options.badBlocks };
  const regions = await orderRegions(job, given, planning, decodableRegions(dump, config, names));
  const tallies = PartitionTally.forAll(dump, regions, config.blockOverrides);
  const recordOf = (name: string) => report.partitions[names.indexOf(name)];

  const findings: Finding[] = [];
  let done = 0;
  const advance = (bytes: number) => job.progress('Repeating', (done += bytes), totalBytes(regions));
  for (const [i, region] of regions.entries()) {
    const partition = region.partition.name;
    const { output } = recordOf(partition);
    const plan = partitionPlan(region, { withSpare: output?.withSpare ?? report.options.withSpare });
    const size = partitionSize(plan);
    const onDisk = output && seen.get(output.file);
    const isComparable = output && size > 0 && onDisk?.type === 'file' && onDisk.size === size;
    const file = isComparable
      ? inspectFile(join(directory, output.file), join(folder, output.file))
      : undefined;
    const offset = await comparePartition(job, tallies[i], plan, file, advance);
    if (offset !== undefined)
      findings.push(finding('other-bytes', { offset }, { file: file?.name, partition }));
    for (const facts of output ? disagreements(`Partition "${partition}"`, ['size'], output, { size }) : []) {
      findings.push(finding('other-result', facts, { partition }));
    }
  }

  const isOwnBuild = report.version === BUILD.version && report.commit === BUILD.commit;
  for (const counted of (await summarize(job, dump, tallies)).partitions) {
    const partition = counted.name;
    for (const facts of disagreements(`Partition "${partition}"`, COUNTS, recordOf(partition), counted)) {
      findings.push(finding(isOwnBuild ? 'other-result' : 'other-count', facts, { partition }));
    }
  }
  return findings;
}

/** Past entries may share a path, so those that do are told apart by their order. */
function keyed<Each extends IndexedEntry>(entries: readonly Each[]): Map<string, Each> {
  const byKey = new Map<string, Each>();
  for (const entry of entries) {
    const { fileSystem, path, state, past } = entry;
    const name =
      fileSystem + path + (state === 'live' ? '' : ` (${[state, past?.version].join(' ').trim()})`);
    let key = name;
    for (let copy = 2; byKey.has(key); copy++) key = `${name} #${copy}`;
    byKey.set(key, entry);
  }
  return byKey;
}

async function repeatFiles(job: Job, dump: Dump, config: Config, { report, entries, seen }: Recorded) {
  const { only, partitions, badBlocks, deleted, rescue } = report.options;
  const catalog = await catalogOf(job, { dump, config, partitions, badBlocks, deleted, rescue });
  const shelves = [...catalog.fileSystems, ...(only ? [] : catalog.volumes)];
  const readings = await readShelves(
    job,
    shelves.map((shelf) => ({ shelf })),
    { hashesDamaged: true },
  );
  const found = catalog.fileSystems.flatMap((system, i) =>
    listed(system, readings[i]).entries.map((entry) => ({ ...entry, fileSystem: system.facts.name })),
  );
  const volumes = (only ? [] : catalog.volumes).map(({ facts }, i) => ({
    ...facts,
    ...(readings[catalog.fileSystems.length + i][0] as Reading),
  }));
  const byName = <Volume extends (typeof volumes)[number]>(all: readonly Volume[]) =>
    new Map(all.map((volume) => [`Volume "${volume.partition}/${volume.name}"`, volume]));

  /** What was written has been hashed, also where the record has no hash. */
  const withHash = (record: Reading) => {
    const onDisk = record.file === null ? undefined : seen.get(record.file);
    return { ...record, sha256: record.sha256 ?? (onDisk?.type === 'file' ? onDisk.sha256 : null) };
  };
  const before = new Map<string, Reading>([...keyed(entries), ...byName(report.files?.volumes ?? [])]);
  const now = new Map<string, Reading>([...keyed(found), ...byName(volumes)]);
  const subjects = new Set([...before.keys(), ...(only ? [] : now.keys())]);
  return [...subjects].flatMap((subject) => {
    const [record, again] = [before.get(subject), now.get(subject)];
    if (!record || !again)
      return disagreements(subject, ['exists'], { exists: !!record }, { exists: !!again });
    const hashed = withHash(record);
    return disagreements(
      subject,
      [...ATTRIBUTES, ...(hashed.sha256 ? (['sha256'] as const) : [])],
      hashed,
      again,
    );
  });
}

export async function repeatWork(
  job: Job,
  dump: Dump,
  config: Config,
  recorded: Recorded,
): Promise<Finding[]> {
  const findings = await repeatPartitions(job, dump, config, recorded);
  const ofFiles = recorded.report.files ? await repeatFiles(job, dump, config, recorded) : [];
  return [...findings, ...ofFiles.map((facts) => finding('other-result', facts))];
}
