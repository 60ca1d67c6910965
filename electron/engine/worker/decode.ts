import type { Finding } from '../../../core/findings';
import { outputPageSize, verdictsPerPage } from '../../../core/layout/layout';
import type { Layout } from '../../../core/layout/model';
import type { SliceContent } from '../../../core/results/content';
import { SignWatcher } from '../../../core/reads';
import type { Signs } from '../../../core/results/signs';
import { type BlockStatus, blocksOf, type CorrectedChip, type PageRange } from '../../../core/volume';
import type { Destination } from '../output/pending-file';
import { loadWitness } from './content';
import { type OnChip, scratch, type TaskContext } from './context';

export interface Slice extends OnChip {
  readonly range: PageRange;
  /** Checks the checksums of the content too. */
  readonly checksContent?: boolean;
}

export interface SliceFindings {
  readonly verdicts: Uint16Array;
  /** Of each block that the slice touches. */
  readonly statuses: BlockStatus[];
  readonly content?: SliceContent;
  readonly signs: Signs;
}

/** Decodes a slice, and writes its user data if `output` says where. Otherwise `sink` may see it, piece by piece. */
export async function decodeSlice(
  { output, ...slice }: Slice & { output?: Destination },
  context: TaskContext,
  sink?: (bytes: Uint8Array) => void,
): Promise<SliceFindings> {
  const loaded = slice.checksContent ? await loadWitness() : undefined;
  const { range } = slice;
  const { layout } = slice.shared;
  const chip = context.chip(slice);
  const reader = chip.reader(layout);
  const write = output ? context.writer(output) : sink;
  const outputBytes = outputPageSize(layout);
  const perPage = verdictsPerPage(layout);
  const verdicts = new Uint16Array(range.pageCount * perPage);
  const statuses = judgeBlocks(chip, layout, range);
  const { firstBlock } = blocksOf(range, layout.geometry);
  const witness =
    loaded && new loaded.BlockWitness(chip, layout, (block) => statuses[block - firstBlock] === 'good');
  const watcher = new SignWatcher(chip, layout, range, statuses);
  for (const batch of reader.batches(range)) {
    watcher.see(batch);
    verdicts.set(batch.verdicts, (batch.firstPage - range.firstPage) * perPage);
    witness?.see(batch);
    write?.(reader.decoder.extract(batch.pages, scratch(batch.pageCount * outputBytes)));
  }
  return { verdicts, statuses, signs: watcher.finish(), content: witness?.finish() };
}

/** Loads and compiles all that such slices need. It writes nothing, and its reply shows that the worker is warm. */
export async function rehearseSlice(slice: Slice, context: TaskContext): Promise<void> {
  await decodeSlice({ ...slice, output: undefined }, context);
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

/** A slice's user data. */
export async function readSlice(slice: Slice, context: TaskContext): Promise<Uint8Array> {
  const data = new Uint8Array(slice.range.pageCount * outputPageSize(slice.shared.layout));
  let filled = 0;
  await decodeSlice(slice, context, (bytes) => {
    data.set(bytes, filled);
    filled += bytes.length;
  });
  return data;
}
