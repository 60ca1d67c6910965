/** Jobs that write a raw image: from user data, or from a dump with its flips repaired. */
import { InputError } from '../../../core/errors';
import { finding } from '../../../core/findings';
import { assertComplete } from '../../../core/layout/check';
import { outputLayout, outputPageSize, rawPageSize } from '../../../core/layout/layout';
import type { Range } from '../../../core/layout/model';
import { subtract } from '../../../core/layout/ranges';
import { formatCount } from '../../../core/figures';
import type { ImageResult, RepairResult } from '../../../core/results/image';
import {
  extentOf,
  ownedRegions,
  type PageRange,
  type Region,
  selectRegions,
  wholePages,
} from '../../../core/volume';
import type { PendingFile } from '../output/pending-file';
import { writeWhole } from '../output/write';
import type { Job } from '../pool/job';
import { shareLayout } from '../worker/shared-layout';
import { SLICE_BYTES, slicesOf } from '../slices';
import type { EncodeRequest, ImageRequest } from '../requests';
import type { Dump, FileNode, SourcePlan } from '../source';
import { plainImageFindings } from './findings';
import { inputsOf } from './inputs';
import { PartitionTally } from './partition-tally';
import { decodableRegions, slicesOfAll, summarize } from './scan';

/** Stands in for the size of a chip that is yet to be written. */
const ENDLESS = 2 ** 50;

export async function encode(job: Job, data: FileNode, request: EncodeRequest): Promise<ImageResult> {
  assertComplete(request.config);
  const { placed, padding } = placeData(request, data.size);
  const start = request.partition === undefined ? 0 : extentOf(placed[0].region).start;
  const size = extentOf(placed[placed.length - 1].region).end - start;

  function* slices(): Generator<{ region: Region; range: PageRange; dataOffset: number }> {
    for (const { region, dataOffset } of placed) {
      const perPage = outputPageSize(region.layout);
      for (const range of slicesOf(region, region.layout.geometry)) {
        yield { region, range, dataOffset: dataOffset + (range.firstPage - region.firstPage) * perPage };
      }
    }
  }

  const rules = { force: request.force, inputs: [data, ...inputsOf(request)] };
  const path = await writeWhole([request.output], rules, async (file) => {
    const encoded = job.inOrder(slices(), ({ region, range, dataOffset }) => {
      const output = file.at(extentOf({ ...region, ...range }).start - start);
      return job.task('encodeSlice', {
        data,
        dataOffset,
        shared: shareLayout(region.layout),
        range,
        output,
      });
    });
    for await (const [{ region, range }] of encoded) {
      file.flushAhead();
      job.progress('Encoding', extentOf({ ...region, ...range }).end - start, size);
    }
    const written = placed.map(({ region }) => extentOf(region));
    if (request.partition === undefined) await fillBetween(job, file, written, size);
    await job.race(file.seal());
    return file.path;
  });

  const findings = padding > 0 ? [finding('padded', { bytes: padding }, { file: request.data })] : [];
  findings.push(...plainImageFindings(request.config.form));
  const pages = wholePages(placed[0].region.layout.geometry, size).pageCount;
  return { path, size, pages, findings };
}

/** Deals the data out to the partitions, in the order of their blocks. */
function placeData(request: EncodeRequest, dataSize: number) {
  const { config, partition, data } = request;
  const regions =
    partition === undefined
      ? ownedRegions(selectRegions(config, ENDLESS))
      : selectRegions(config, ENDLESS, [partition]);
  const placed: { region: Region; dataOffset: number }[] = [];
  let dataOffset = 0;
  for (const region of regions) {
    const layout = outputLayout(region.layout, request);
    const perPage = outputPageSize(layout);
    const pageCount = Math.min(region.pageCount, Math.ceil((dataSize - dataOffset) / perPage));
    placed.push({ region: { ...region, layout, pageCount }, dataOffset });
    dataOffset += pageCount * perPage;
    if (dataOffset >= dataSize) return { placed, padding: dataOffset - dataSize };
  }
  const room = partition === undefined ? "the config's partitions hold" : `partition "${partition}" holds`;
  throw new InputError(
    `${data} has ${formatCount(dataSize)} bytes, but ${room} only ${formatCount(dataOffset)}. Raise endblock, or shorten the data.`,
  );
}

export async function repair(job: Job, dump: Dump, request: ImageRequest): Promise<RepairResult> {
  assertComplete(request.config);
  const all = decodableRegions(dump, request.config);
  const { geometry } = all[0].layout;
  const owned = ownedRegions(all);
  if (owned.length === 0) throw new InputError('No partition of the config lies within the dump.');
  // Partitions past the dump's end own nothing, but the result tells of them.
  const regions = [...owned, ...all.filter(({ pageCount }) => pageCount === 0)];

  const rules = { force: request.force, inputs: inputsOf(request, dump) };
  return writeWhole([request.output], rules, async (file) => {
    const tallies = regions.map((region) => new PartitionTally(dump, region, request.config.blockOverrides));
    const repaired = job.inOrder(slicesOfAll(tallies), ({ tally, range }) => {
      const output = file.at(range.firstPage * rawPageSize(tally.region.layout.geometry));
      return job.task('repairSlice', { ...tally.slice(range), output });
    });
    for await (const [{ tally, range }, findings] of repaired) {
      tally.add(range, findings);
      file.flushAhead();
      job.progress('Repairing', extentOf({ ...tally.region, ...range }).end, dump.size);
    }
    await fillBetween(job, file, regions.map(extentOf), dump.size, dump.plan);
    const pages = wholePages(geometry, dump.size).pageCount;
    const summary = await summarize(job, dump, tallies, 'copied');
    summary.findings.push(...plainImageFindings(dump.spec));
    await job.race(file.seal());
    return { path: file.path, size: dump.size, pages, ...summary };
  });
}

/** Writes what lies outside the `written` bytes of an image: a copy of `from`, or else erased bytes. */
async function fillBetween(
  job: Job,
  file: PendingFile,
  written: readonly Range[],
  size: number,
  from?: SourcePlan,
): Promise<void> {
  function* pieces(): Generator<{ offset: number; length: number }> {
    for (const { start, end } of subtract([{ start: 0, end: size }], written)) {
      for (let offset = start; offset < end; offset += SLICE_BYTES) {
        yield { offset, length: Math.min(SLICE_BYTES, end - offset) };
      }
    }
  }
  const copied = job.inOrder(pieces(), ({ offset, length }) =>
    job.task('copyBytes', { from, length, output: file.at(offset) }),
  );
  for await (const [{ offset, length }] of copied) job.progress('Filling in', offset + length, size);
}
