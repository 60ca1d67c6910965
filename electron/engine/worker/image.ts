/** Tasks that write raw pages. Each reads its pages back from the file, and decodes them again. */
import { writeSync } from 'node:fs';
import { verdictKind } from '../../../core/ecc/verdict';
import { InputError } from '../../../core/errors';
import {
  applyEdits,
  coversWhole,
  type Edit,
  type OpenFile,
  PageRewriter,
  undoFlips,
  unreadablePage,
} from '../../../core/image';
import { outputPageSize, rawPageSize, verdictsPerPage } from '../../../core/layout/layout';
import { memoize } from '../../../core/memoize';
import { SignWatcher } from '../../../core/reads';
import { stampedPages } from '../../../core/order/numbers/write';
import type { ByteSource } from '../../../core/source';
import { anyUncorrectable, type Extent, type PageRange, PageReader, splitRange } from '../../../core/volume';
import { writeError } from '../output/errors';
import type { Destination } from '../output/pending-file';
import { pagesPerSlice } from '../slices';
import type { Dump, SourcePlan } from '../source';
import { scratch, type TaskContext } from './context';
import { judgeBlocks, type Slice, type SliceFindings } from './decode';
import { readBack } from './hash';
import type { SharedLayout } from './shared-layout';

const BATCH_BYTES = 256 * 1024;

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

export function clearBytes(
  { extents, output }: { extents: Extent[]; output: Destination },
  context: TaskContext,
): void {
  const descriptor = context.openOutput(output);
  try {
    for (const { offset, length } of extents)
      writeSync(descriptor, new Uint8Array(length), 0, length, offset);
  } catch (error) {
    throw writeError(output.path, error);
  }
}

/** Consecutive pages of an image. */
export interface Stretch {
  readonly pages: PageRange;
  /** Of their data, in what the edits apply to. */
  readonly offset: number;
  /** The first of the source's pages that they start as. Without one, they start erased. */
  readonly from?: number;
  /** They lie in one block, which gets this number in its spare. */
  readonly number?: number;
  /** The old chip's flips are undone. Otherwise a page that does not change keeps them. */
  readonly isForNewChip?: boolean;
}

interface StretchInput {
  readonly shared: SharedLayout;
  readonly stretch: Stretch;
  readonly edits: readonly Edit[];
  readonly source?: Dump;
}

const rewriterFor = memoize(
  1,
  ({ id }: SharedLayout) => id,
  ({ layout }) => new PageRewriter(layout),
);

/** Opens each file once for a task, however often it is asked for. */
export function opener(context: TaskContext): OpenFile {
  const opened = new Map<SourcePlan, ByteSource>();
  return (file) => {
    const source = opened.get(file) ?? context.open(file);
    opened.set(file, source);
    return source;
  };
}

/** Each batch of a stretch with the pages that it starts as, and the data that it is to have. */
function* batchesOf({ shared, stretch, edits, source }: StretchInput, context: TaskContext) {
  const { layout } = shared;
  const pageSize = outputPageSize(layout);
  const reader =
    source && new PageReader(context.open(source.plan), layout, source.gaps, rewriterFor(shared).decoder);
  const open = opener(context);
  for (const { firstPage, pageCount } of splitRange(
    stretch.pages,
    pagesPerSlice(layout.geometry, BATCH_BYTES),
  )) {
    const ahead = firstPage - stretch.pages.firstPage;
    const old =
      reader && stretch.from !== undefined
        ? rewriterFor(shared).read(
            reader,
            { firstPage: stretch.from + ahead, pageCount },
            stretch.isForNewChip,
          )
        : undefined;
    const data = new Uint8Array(pageCount * pageSize).fill(0xff);
    old?.forEach(({ user }, i) => data.set(user, i * pageSize));
    applyEdits(edits, stretch.offset + ahead * pageSize, data, open);
    const dataOf = (i: number) => data.subarray(i * pageSize, (i + 1) * pageSize);
    const isReplaced = (i: number) =>
      coversWhole(edits, { offset: stretch.offset + (ahead + i) * pageSize, length: pageSize });
    yield { firstPage, pageCount, old, data, dataOf, isReplaced };
  }
}

/** Whether the edits put anything but FF, or what is there already, into the stretch. */
export function bringsNewData(input: StretchInput, context: TaskContext): boolean {
  const rewriter = rewriterFor(input.shared);
  for (const { pageCount, old, dataOf } of batchesOf(input, context)) {
    for (let i = 0; i < pageCount; i++) {
      if (!rewriter.isBlank(dataOf(i)) && !(old && rewriter.isSame(dataOf(i), old[i].user))) return true;
    }
  }
  return false;
}

/** A function that writes raw pages after those of its last call, and gives them as the file then has them. */
function checkedWriter(output: Destination, context: TaskContext): (pages: Uint8Array) => Uint8Array {
  const [write, descriptor] = [context.writer(output), context.openOutput(output)];
  let position = output.offset;
  return (pages) => {
    write(pages);
    const back = scratch(pages.length);
    for (let done = 0; done < back.length;)
      done += readBack(descriptor, back.subarray(done), position + done, output.path);
    position += pages.length;
    return back;
  };
}

/** Gives the number of pages whose data changed. */
export function writeStretch(input: StretchInput & { output: Destination }, context: TaskContext): number {
  const rewriter = rewriterFor(input.shared);
  const pageBytes = rawPageSize(input.shared.layout.geometry);
  const write = checkedWriter(input.output, context);
  let changed = 0;
  for (const { firstPage, pageCount, old, data, dataOf, isReplaced } of batchesOf(input, context)) {
    const { number } = input.stretch;
    const stamped = number === undefined ? undefined : stampedPages(input.shared.layout, pageCount, number);
    const pages = old
      ? new Uint8Array(pageCount * pageBytes)
      : rewriter.encoder.encode(data, firstPage, stamped);
    const damaged = new Set<number>();
    old?.forEach((page, i) => {
      const [isSame, hasFailed] = [rewriter.isSame(dataOf(i), page.user), anyUncorrectable(page.verdicts)];
      const stays = isSame && rewriter.keepsItsMeaning(page, firstPage + i);
      if (hasFailed && !stays && !isReplaced(i)) {
        throw new InputError(
          `Page ${page.number} has an uncorrectable codeword, which new parity would make look sound. Replace its partition.`,
        );
      }
      pages.set(stays ? page.stored : rewriter.rewrite(page, dataOf(i), firstPage + i), i * pageBytes);
      if (stays && hasFailed) damaged.add(firstPage + i);
      if (!isSame) changed++;
    });
    rewriter.confirm(write(pages), firstPage, data, damaged);
  }
  return changed;
}

export function repairSlice(
  { dump, shared, range, overrides, output }: Slice & { output: Destination },
  context: TaskContext,
): SliceFindings {
  const { layout } = shared;
  const chip = context.chip({ dump, shared, overrides });
  const reader = chip.reader(layout);
  const write = checkedWriter(output, context);
  const perPage = verdictsPerPage(layout);
  const verdicts = new Uint16Array(range.pageCount * perPage);
  const statuses = judgeBlocks(chip, layout, range);
  const watcher = new SignWatcher(chip, layout, range, statuses);
  for (const { firstPage, pageCount } of splitRange(range, reader.decoder.batchPages)) {
    const pages = reader.decoder.stage(pageCount);
    reader.source.read(firstPage * reader.pageBytes, pages);
    const before = undoFlips(reader, pages, firstPage);
    watcher.see({ firstPage, pageCount, pages, verdicts: before });
    verdicts.set(before, (firstPage - range.firstPage) * perPage);
    const after = reader.decoder.decode(write(pages), firstPage);
    const worse = after.findIndex((each, i) => verdictKind(each) === 'uncorrectable' && each !== before[i]);
    if (worse >= 0) throw unreadablePage(firstPage + Math.floor(worse / perPage), layout);
  }
  return { verdicts, statuses, signs: watcher.finish() };
}
