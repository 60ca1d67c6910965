/** Tasks that write raw pages. */
import { Encoder } from '../../../core/ecc/encoder';
import { keepMarkers, storedMarkers } from '../../../core/volume/bad-blocks';
import { outputPageSize, verdictsPerPage } from '../../../core/layout/layout';
import { memoize } from '../../../core/memoize';
import { type PageRange, splitRange } from '../../../core/volume';
import type { Destination } from '../output/pending-file';
import type { SharedLayout } from './shared-layout';
import { pagesPerSlice } from '../slices';
import type { SourcePlan } from '../source';
import { scratch, type TaskContext } from './context';
import { judgeBlocks, type Slice, type SliceFindings } from './decode';

const ENCODE_BATCH_BYTES = 256 * 1024;

/** Copies bytes to the same offset of the output. Without a source, they are erased. */
export function copyBytes(
  { from, length, output }: { from?: SourcePlan; length: number; output: Destination },
  context: TaskContext,
): void {
  const bytes = scratch(length);
  if (from) context.open(from).read(output.offset, bytes);
  else bytes.fill(0xff);
  context.writer(output)(bytes);
}

interface EncodeSlice {
  readonly data: SourcePlan;
  readonly dataOffset: number;
  readonly shared: SharedLayout;
  readonly range: PageRange;
  readonly output: Destination;
}

const encoderFor = memoize(
  1,
  ({ id }: SharedLayout) => id,
  ({ layout }) => new Encoder(layout),
);

export function encodeSlice(slice: EncodeSlice, context: TaskContext): void {
  const { shared, range } = slice;
  const encoder = encoderFor(shared);
  const data = context.open(slice.data);
  const write = context.writer(slice.output);
  const perPage = outputPageSize(shared.layout);
  for (const batch of splitRange(range, pagesPerSlice(shared.layout.geometry, ENCODE_BATCH_BYTES))) {
    const offset = slice.dataOffset + (batch.firstPage - range.firstPage) * perPage;
    const userData = scratch(batch.pageCount * perPage).fill(0xff);
    data.read(offset, userData.subarray(0, data.size - offset));
    write(encoder.encode(userData, batch.firstPage));
  }
}

export function repairSlice(
  { dump, shared, range, overrides, output }: Slice & { output: Destination },
  context: TaskContext,
): SliceFindings {
  const { layout } = shared;
  const chip = context.chip({ dump, shared, overrides });
  const reader = chip.reader(layout);
  const write = context.writer(output);
  const perPage = verdictsPerPage(layout);
  const verdicts = new Uint16Array(range.pageCount * perPage);
  for (const { firstPage, pageCount } of splitRange(range, reader.decoder.batchPages)) {
    const pages = reader.decoder.stage(pageCount);
    reader.source.read(firstPage * reader.pageBytes, pages);
    const markers = storedMarkers(layout, pages, firstPage);
    verdicts.set(reader.correct('repair', pages, firstPage), (firstPage - range.firstPage) * perPage);
    keepMarkers(layout, pages, firstPage, markers);
    write(pages);
  }
  return { verdicts, statuses: judgeBlocks(chip, layout, range) };
}
