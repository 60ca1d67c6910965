import { failCodewordsInGaps } from '../../../core/volume/gaps';
import { verdictKind } from '../../../core/ecc/verdict';
import { gapsWithin } from '../../../core/input';
import { keepMarkers, storedMarkers } from '../../../core/volume/bad-blocks';
import { rawPageSize, verdictsPerPage } from '../../../core/layout/layout';
import type { BlockOverrides, Range } from '../../../core/layout/model';
import { intersect, subtract } from '../../../core/layout/ranges';
import { memoize } from '../../../core/memoize';
import type { Origin } from '../../../core/merge/codeword';
import { Merger } from '../../../core/merge/merge';
import { addMergeTally, emptyMergeTally, type MergeTally } from '../../../core/merge/tally';
import { voteBytes } from '../../../core/merge/vote';
import { readBytes } from '../../../core/source';
import type { Destination } from '../output/pending-file';
import type { SharedLayout } from './shared-layout';
import type { Dump } from '../source';
import type { TaskContext } from './context';

const BATCH_BYTES = 256 * 1024;

interface PieceToMerge {
  /** Those that end before the piece does take no part. */
  readonly reads: readonly Dump[];
  readonly shared: SharedLayout;
  readonly overrides?: BlockOverrides;
  /** The piece lies at the same offset in the reads as in the output. */
  readonly output: Destination;
  readonly length: number;
}

export interface MergedPiece {
  /** For each codeword. `bad-block` stands for a failure in one. */
  readonly origins: readonly (Origin | 'bad-block')[];
  readonly tally: MergeTally;
}

const mergerFor = memoize(
  2,
  ({ id }: SharedLayout) => id,
  ({ layout }) => new Merger(layout),
);

export function mergePiece(piece: PieceToMerge, context: TaskContext): MergedPiece {
  const { shared, output } = piece;
  const { layout } = shared;
  const end = output.offset + piece.length;
  const numbers = [...piece.reads.keys()].filter((read) => piece.reads[read].size >= end);
  const reads = numbers.map((read) => piece.reads[read]);
  const sources = reads.map(({ plan }) => context.open(plan));
  const isBad = badBlockVote(reads, piece, context);
  const write = context.writer(output);
  const [pageBytes, perPage] = [rawPageSize(layout.geometry), verdictsPerPage(layout)];
  const batchBytes = Math.ceil(BATCH_BYTES / pageBytes) * pageBytes;

  const origins: (Origin | 'bad-block')[] = [];
  const tally = emptyMergeTally(piece.reads.length);
  for (let start = output.offset; start < end; start += batchBytes) {
    const firstPage = Math.floor(start / pageBytes);
    const stored = sources.map((source) => readBytes(source, start, Math.min(batchBytes, end - start)));
    const gaps = reads.map((read) => gapsWithin(read.gaps, start, start + stored[0].length));
    const missing = fillGaps(stored, gaps);
    const merged = mergerFor(shared).merge(stored, firstPage);
    const markers = stored.map((pages) => storedMarkers(layout, pages, firstPage));
    keepMarkers(layout, merged.pages, firstPage, voteBytes(markers));
    write(merged.pages);

    addMergeTally(tally, merged.tally, numbers);
    const lacking = new Uint16Array(merged.origins.length);
    failCodewordsInGaps(lacking, layout, 0, missing);
    merged.origins.forEach((found, i) => {
      const origin = verdictKind(lacking[i]) === 'uncorrectable' ? 'lost' : found;
      const block = Math.floor((firstPage + Math.floor(i / perPage)) / layout.geometry.pagesPerBlock);
      if (typeof origin === 'number') origins.push(numbers[origin]);
      else origins.push((origin === 'lost' || origin === 'conflict') && isBad(block) ? 'bad-block' : origin);
    });
  }
  return { origins, tally };
}

/** Gives each read the bytes that its capture lacks from one that has them. Returns what all of them lack. */
function fillGaps(reads: readonly Uint8Array[], gaps: readonly Range[][]): Range[] {
  reads.forEach((read, i) => {
    for (let other = reads.length - 1; other >= 0; other--) {
      for (const { start, end } of subtract(gaps[i], gaps[other])) {
        read.set(reads[other].subarray(start, end), start);
      }
    }
  });
  return gaps.reduce((common, each) => intersect(common, each));
}

/** A marker is rarely under any code, so one noisy read must not excuse the losses in a good block. */
function badBlockVote(reads: readonly Dump[], { shared, overrides }: PieceToMerge, context: TaskContext) {
  const judges = reads.map((read) => context.chip({ dump: read, shared, overrides }).judge(shared.layout));
  return memoize(
    1,
    (block: number) => block,
    (block) => 2 * judges.filter((judge) => judge.status(block) === 'bad').length > judges.length,
  );
}
