import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { distinct, finding, type Finding } from '../../../../core/findings';
import { isBareImage } from '../../../../core/layout/bare';
import { assertCompleteLayout } from '../../../../core/layout/check';
import { rawPageSize } from '../../../../core/layout/layout';
import type { ExportResult, PartitionExport } from '../../../../core/results/export';
import { takesColons } from '../../output/disk';
import { OutputFolder } from '../../output/folder';
import { partitionFileNames } from '../../output/names';
import type { PendingFile } from '../../output/pending-file';
import { resolvePath } from '../../paths';
import type { Job } from '../../pool/job';
import { buildReport } from '../../report/build';
import { type RecordedConfig, recordConfig } from '../../report/config';
import { filesOfReport, REPORT_FILES } from '../../report/files';
import { ReportWriter } from '../../report/writer';
import type { ExportRequest } from '../../requests';
import type { Dump } from '../../source';
import { checkImages, rescueAll } from '../content';
import { ContentTally } from '../content-tally';
import { hashDump } from '../evidence/dump-hashes';
import { inputsOf } from '../inputs';
import { PartitionTally } from '../partition-tally';
import { orderRegions } from '../plan';
import { decodableRegions, summarize, wholeChipMap } from '../scan';
import { outputPlans } from '../spare';
import { hearWitnesses } from '../witnesses';
import { Hashes } from './hashes';
import { PartitionWriter } from './partition';
import type { Supplement, Supplied } from './supplement';

const EXTENSION = '.bin';
const HASH_PROGRESS_MS = 50;

interface Underway {
  readonly folder: OutputFolder;
  readonly writersFor: (dump: Dump) => PartitionWriter[];
  readonly config: RecordedConfig;
  readonly supplied?: Supplied;
  readonly hashes: Hashes;
  readonly dumpHashes: ReturnType<typeof hashDump>;
}

export async function exportPartitions(
  job: Job,
  dump: Dump,
  asked: ExportRequest,
  supplement?: Supplement,
): Promise<ExportResult> {
  const request = {
    ...asked,
    badBlocks: asked.badBlocks ?? 'auto',
    directory: resolvePath(asked.directory, 'write'),
  };
  const regions = decodableRegions(dump, request.config, request.partitions);
  new Set(regions.map(({ layout }) => layout)).forEach(assertCompleteLayout);
  const config = await recordConfig(request, dump);
  const fileNames = await nameFiles(request, config);
  const names = regions.map(({ partition }) => fileNames[request.config.partitions.indexOf(partition)]);

  const folder = await OutputFolder.open(
    request.directory,
    [
      ...names,
      ...config.files.map(({ name }) => name),
      ...Object.values(REPORT_FILES),
      ...(supplement?.names ?? []),
    ],
    { force: request.force, inputs: inputsOf(request, dump) },
  );
  try {
    const hashes = new Hashes(job, request.hash ?? true);
    // Finding the files keeps only one core busy, so the hash starts now.
    const dumpHashes = job.race(hashDump(hashes, dump, request));
    const supplied = await supplement?.prepare(folder);
    const ordered = await orderRegions(job, dump, request, regions);
    const plans = await outputPlans(job, dump, ordered, request);
    const files: PendingFile[] = [];
    for (const name of names) files.push(await folder.create(name));
    const writersFor = (read: Dump) =>
      PartitionTally.forAll(read, ordered, request.config.blockOverrides).map((tally, i) => {
        tally.content = new ContentTally();
        return new PartitionWriter(tally, plans[i], names[i], files[i], { ...request, ...supplement });
      });
    return await writeExport(job, supplied?.dump ?? dump, request, {
      folder,
      writersFor,
      config,
      supplied,
      hashes,
      dumpHashes,
    });
  } finally {
    await folder.close();
  }
}

/** Every partition takes part, so that a file's name does not depend on which others are exported. */
async function nameFiles(request: ExportRequest, config: RecordedConfig): Promise<string[]> {
  const taken = config.files.filter(({ name }) => name.endsWith(EXTENSION));
  const names = request.config.partitions.map(({ name }) => name);
  const colons = names.some((name) => name.includes(':')) && (await takesColons(request.directory));
  const stems = partitionFileNames([...taken.map(({ name }) => name.slice(0, -EXTENSION.length)), ...names], {
    colons,
  });
  return stems.slice(taken.length).map((stem) => stem + EXTENSION);
}

async function writeExport(
  job: Job,
  given: Dump,
  request: ExportRequest,
  { folder, writersFor, config, supplied, hashes, dumpHashes }: Underway,
): Promise<ExportResult> {
  async function decodePass(dump: Dump) {
    const writers = writersFor(dump);
    const tallies = writers.map(({ tally }) => tally);
    const reportWriter = await ReportWriter.create(folder, dump, request);
    reportWriter.filesHitBy = supplied?.filesHitBy;
    await decodeAll(job, writers, hashes, reportWriter);
    await checkImages(job, dump, request.config, tallies);
    return { dump, writers, tallies, reportWriter };
  }

  // Few dumps need a rescue, so the first pass writes as if none did. An extraction has had its own.
  const first = await decodePass(given);
  const rescued =
    request.rescue === false || supplied ? undefined : await rescueAll(job, given, first.tallies);
  for (const writer of rescued ? first.writers : []) writer.abandon();
  const { dump, writers, tallies, reportWriter } = rescued ? await decodePass(rescued) : first;
  await hearWitnesses(job, dump, tallies);

  const finished = Promise.all([dumpHashes, Promise.all(writers.map((writer) => writer.finish(hashes)))]);
  const ticker = setInterval(() => job.progress('Finishing', ...hashes.progress()), HASH_PROGRESS_MS);
  const [ofDump, partitions] = await job.race(finished).finally(() => clearInterval(ticker));

  const {
    totals,
    checksums,
    findings: scanned,
  } = await summarize(job, dump, tallies, request.keepGoing ? 'written' : 'withheld');
  // A bare image's pages are made up, so only its files can speak of it.
  const ofPages = supplied && isBareImage(request.config) ? dump.findings : scanned;
  const findings = distinct([
    ...(request.configFindings ?? []).filter(({ severity }) => severity === 'fault'),
    ...ofDump.findings,
    ...ofPages,
    ...partitions.flatMap((partition) => fileFindings(partition, request)),
    ...(supplied?.findings ?? []),
  ]);
  const summary = { partitions, totals, checksums, findings, files: supplied?.files };
  const report = buildReport({
    dump,
    hashes: ofDump,
    request,
    config,
    summary,
    map: wholeChipMap(dump, tallies),
  });
  const { records, reportSha256 } = await reportWriter.finish(job, report, config);

  // From here on a cancel comes too late: renaming takes no time, and half of it would mix two exports.
  const written = writers.filter(({ withheld }) => !withheld);
  const data = [...written.map(({ file }) => file), ...(supplied?.data ?? [])];
  const { removed, kept } = await folder.publish({ data, records, earlierFiles: filesOfReport });
  const ownFiles = [...written.map(({ fileName }) => fileName), ...config.files.map(({ name }) => name)];
  const inFolder = (name: string) => join(folder.directory, name);
  return {
    directory: folder.directory,
    ...summary,
    findings: [
      ...findings,
      ...(request.force ? await folderFindings(folder, removed, ownFiles) : []),
      ...kept.map((file) => finding('kept-files', {}, { file })),
    ],
    reports: {
      json: inFolder(REPORT_FILES.json),
      html: inFolder(REPORT_FILES.html),
      csv: inFolder(REPORT_FILES.csv),
    },
    reportSha256,
  };
}

async function decodeAll(job: Job, writers: PartitionWriter[], hashes: Hashes, report: ReportWriter) {
  const pageBytes = ({ tally }: PartitionWriter) => rawPageSize(tally.region.layout.geometry);
  const total = writers.reduce((sum, writer) => sum + writer.pageCount * pageBytes(writer), 0);
  function* slices() {
    for (const writer of writers) yield* writer.slices();
  }

  for (const writer of writers) await writer.writeAbsentBlocks(job);
  let done = 0;
  for await (const [slice, decoded] of job.inOrder(slices(), (next) =>
    job.race(next.partition.decode(job, next)),
  )) {
    const { partition, range, offset } = slice;
    partition.accept(slice, decoded, hashes);
    await report.addPages(partition, range, decoded, offset);
    done += range.pageCount * pageBytes(partition);
    job.progress('Exporting', done, total);
  }
}

function fileFindings(
  { name, output, badBlockFailures: failed }: PartitionExport,
  { withSpare }: ExportRequest,
): Finding[] {
  if (!output) return [];
  const place = { partition: name, file: output.file };
  return [
    ...(output.file === name + EXTENSION ? [] : [finding('renamed-output', {}, place)]),
    ...(output.withSpare && !withSpare ? [finding('spare-appended', {}, place)] : []),
    ...(failed > 0 ? [finding('bad-block-failures', { failed }, place)] : []),
  ];
}

/** These describe the folder and not the run, so they stay out of the report. */
async function folderFindings(folder: OutputFolder, removed: string[], ownFiles: string[]) {
  const entries = await readdir(folder.directory).catch(() => []);
  const others = entries.filter((name) => name.endsWith(EXTENSION) && !ownFiles.includes(name));
  return [
    ...(removed.length > 0 ? [finding('removed-files', { files: removed })] : []),
    ...(others.length > 0 ? [finding('unlisted-files', { files: others })] : []),
  ];
}
