import type { BlockStatus } from '../../../core/formats/bad-blocks';
import { outputPageSize, verdictsPerPage } from '../../../core/layout/layout';
import type { BlockOverrides } from '../../../core/layout/model';
import type { PageRange } from '../../../core/results/pages';
import type { Destination } from '../output/pending-file';
import type { PageReader } from '../page-reader';
import type { SharedLayout } from '../pool/shared-layout';
import { blocksOf } from '../ranges';
import type { Dump } from '../source';
import { scratch, type TaskContext } from './context';

export interface Slice {
  readonly dump: Dump;
  readonly shared: SharedLayout;
  readonly range: PageRange;
}

export interface JudgedSlice extends Slice {
  readonly overrides?: BlockOverrides;
}

export interface SliceFindings {
  readonly verdicts: Uint16Array;
  /** Of each block that the slice touches. */
  readonly statuses: BlockStatus[];
}

/** Decodes a slice, and writes its user data if `output` says where. */
export function decodeSlice(
  { dump, shared, range, overrides, output }: JudgedSlice & { output?: Destination & { withSpare: boolean } },
  context: TaskContext,
): SliceFindings {
  const { layout } = shared;
  const reader = context.reader(dump, shared);
  const write = output && context.writer(output);
  const outputBytes = outputPageSize(layout, output?.withSpare);
  const perPage = verdictsPerPage(layout);
  const verdicts = new Uint16Array(range.pageCount * perPage);
  for (const batch of reader.batches(range)) {
    verdicts.set(batch.verdicts, (batch.firstPage - range.firstPage) * perPage);
    write?.(reader.decoder.extract(batch.pages, output?.withSpare, scratch(batch.pageCount * outputBytes)));
  }
  return { verdicts, statuses: judgeBlocks(reader, range, overrides) };
}

export function judgeSlice(
  { dump, shared, range, overrides }: JudgedSlice,
  context: TaskContext,
): BlockStatus[] {
  return judgeBlocks(context.reader(dump, shared), range, overrides);
}

export function judgeBlocks(reader: PageReader, range: PageRange, overrides?: BlockOverrides): BlockStatus[] {
  const { firstBlock, blockCount } = blocksOf(range, reader.layout.geometry);
  const judge = reader.judge(overrides);
  return Array.from({ length: blockCount }, (_, i) => judge.status(firstBlock + i));
}

export function tableWarnings(
  { dump, shared, overrides, badBlocks }: Omit<JudgedSlice, 'range'> & { badBlocks: number[] },
  context: TaskContext,
): string[] {
  return context.reader(dump, shared).judge(overrides).tableWarnings(badBlocks);
}
