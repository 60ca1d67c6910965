import type { Finding } from '../../../core/findings';
import { outputPageSize, verdictsPerPage } from '../../../core/layout/layout';
import type { Layout } from '../../../core/layout/model';
import { type BlockStatus, blocksOf, type CorrectedChip, type PageRange } from '../../../core/volume';
import type { Destination } from '../output/pending-file';
import { type OnChip, scratch, type TaskContext } from './context';

export interface Slice extends OnChip {
  readonly range: PageRange;
}

export interface SliceFindings {
  readonly verdicts: Uint16Array;
  /** Of each block that the slice touches. */
  readonly statuses: BlockStatus[];
}

/** Decodes a slice, and writes its user data if `output` says where. */
export function decodeSlice(
  { output, ...slice }: Slice & { output?: Destination },
  context: TaskContext,
): SliceFindings {
  const { range } = slice;
  const { layout } = slice.shared;
  const chip = context.chip(slice);
  const reader = chip.reader(layout);
  const write = output && context.writer(output);
  const outputBytes = outputPageSize(layout);
  const perPage = verdictsPerPage(layout);
  const verdicts = new Uint16Array(range.pageCount * perPage);
  for (const batch of reader.batches(range)) {
    verdicts.set(batch.verdicts, (batch.firstPage - range.firstPage) * perPage);
    write?.(reader.decoder.extract(batch.pages, scratch(batch.pageCount * outputBytes)));
  }
  return { verdicts, statuses: judgeBlocks(chip, layout, range) };
}

export function judgeSlice(slice: Slice, context: TaskContext): BlockStatus[] {
  return judgeBlocks(context.chip(slice), slice.shared.layout, slice.range);
}

export function judgeBlocks(chip: CorrectedChip, layout: Layout, range: PageRange): BlockStatus[] {
  const { firstBlock, blockCount } = blocksOf(range, layout.geometry);
  return Array.from({ length: blockCount }, (_, i) => chip.judge(layout).status(firstBlock + i));
}

export function tableFindings(input: OnChip & { badBlocks: number[] }, context: TaskContext): Finding[] {
  return context.chip(input).judge(input.shared.layout).tableFindings(input.badBlocks);
}
