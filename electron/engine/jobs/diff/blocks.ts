/**
 * Compares a partition of two dumps, block by block in the order in which their devices read them. Where the chips
 * have different bad blocks, one has more free blocks than the other, and UBI, JFFS2 and YAFFS2 may keep the same
 * blocks in other places. So the blocks that differ in place are then matched by their content.
 */
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../../../core/errors';
import { outputPageSize, rawBlockSize, rawPageSize } from '../../../../core/layout/layout';
import type { Pair, PartitionComparison } from '../../../../core/results/diff';
import { blocksInMap, type PageRun, pageRuns, partitionSize, type Placement } from '../../../../core/volume';
import type { Job } from '../../pool/job';
import { pagesPerSlice } from '../../slices';
import type { BlockPrint } from '../../worker/diff';
import type { Part } from './side';

const BLOCKS_PER_TASK = 64;

/** Runs that cover the same bytes of both partitions, as far as the shorter one goes. */
function* alongside(parts: Pair<Part>): Generator<{ page: number; runs: PageRun[] }> {
  const [pageSize, most] = [
    outputPageSize(parts[0].plan.layout),
    pagesPerSlice(parts[0].plan.layout.geometry),
  ];
  const lists = parts.map(({ plan }) => [...pageRuns(plan)].reverse());
  for (let offset = 0; ;) {
    const current = lists.flatMap((list) => {
      while (list.length > 0 && list[list.length - 1].offset + list[list.length - 1].length <= offset)
        list.pop();
      return list.at(-1) ?? [];
    });
    if (current.length < lists.length) return;
    const length = Math.min(most * pageSize, ...current.map((run) => run.offset + run.length - offset));
    const cut = (run: PageRun): PageRun => {
      if ('absent' in run) return { ...run, offset, length };
      const firstPage = run.pages.firstPage + (offset - run.offset) / pageSize;
      return { offset, length, pages: { firstPage, pageCount: length / pageSize } };
    };
    yield { page: offset / pageSize, runs: current.map(cut) };
    offset += length;
  }
}

/** The logical blocks that differ in place, and whether that is certain. */
async function compareInPlace(job: Job, parts: Pair<Part>, advance: (bytes: number) => void) {
  const { layout } = parts[0].plan;
  const blockOf = (page: number) => Math.floor(page / layout.geometry.pagesPerBlock);
  const differing = new Map<number, boolean>();
  const stored = [];
  for (const { page, runs } of alongside(parts)) {
    const ranges = runs.flatMap((run) => ('pages' in run ? run.pages : []));
    const absences = runs.flatMap((run) => ('absent' in run ? run.absent : []));
    if (absences.length === 0) stored.push({ page, ranges });
    else if (absences.join() !== 'hole,hole') {
      const last = blockOf(page + runs[0].length / outputPageSize(layout) - 1);
      for (let block = blockOf(page); block <= last; block++)
        differing.set(block, !absences.includes('lost'));
    }
  }
  const compared = job.inOrder(stored, ({ ranges }) =>
    job.task('compareSlices', { sides: parts.map(({ tally }, side) => tally.slice(ranges[side])) }),
  );
  for await (const [{ page: firstPage, ranges }, result] of compared) {
    parts.forEach(({ tally }, side) => tally.add(ranges[side], result.decoded[side]));
    for (const { page, isCertain } of result.differing) {
      const block = blockOf(firstPage + page);
      differing.set(block, isCertain || (differing.get(block) ?? false));
    }
    advance(ranges[0].pageCount * rawPageSize(layout.geometry));
  }
  return differing;
}

async function fingerprints(job: Job, { onChip }: Part, blocks: readonly number[]): Promise<BlockPrint[]> {
  const batches = Array.from({ length: Math.ceil(blocks.length / BLOCKS_PER_TASK) }, (_, i) =>
    blocks.slice(i * BLOCKS_PER_TASK, (i + 1) * BLOCKS_PER_TASK),
  );
  const prints: BlockPrint[] = [];
  for await (const [, some] of job.inOrder(batches, (some) =>
    job.task('fingerprintBlocks', { ...onChip, blocks: some }),
  )) {
    job.progress('Matching blocks', prints.push(...some), blocks.length, 'steps');
  }
  return prints;
}

/** Of each side's `candidates`, those with content that the other side does not have. */
async function unmatched(job: Job, parts: Pair<Part>, candidates: readonly number[][]): Promise<number[][]> {
  const prints = [
    await fingerprints(job, parts[0], candidates[0]),
    await fingerprints(job, parts[1], candidates[1]),
  ];
  const left = prints.map(
    (all) => new Set(all.flatMap(({ use }, i) => (use === 'empty' || use === 'index' ? [] : i))),
  );
  const places = new Map<string, number[]>();
  for (const i of left[1]) {
    const { digest } = prints[1][i];
    if (!places.get(digest)?.push(i)) places.set(digest, [i]);
  }

  // Blocks that do not say where they belong can shift, but never overtake each other.
  let lastFixed = -1;
  for (const i of left[0]) {
    const { use, digest } = prints[0][i];
    if (use === 'fixed' && !parts[0].isUndivided) continue;
    const twins = places.get(digest) ?? [];
    const index = twins.findIndex((twin) => use !== 'fixed' || twin > lastFixed);
    if (index < 0) continue;
    const [twin] = twins.splice(index, 1);
    if (use === 'fixed') lastFixed = twin;
    left[0].delete(i);
    left[1].delete(twin);
  }
  return left.map((indexes, side) => [...indexes].map((i) => candidates[side][i]));
}

function assertAlike(parts: Pair<Part>): void {
  const [first, second] = parts.map(
    ({ plan: { layout } }) => `${layout.geometry.pagesPerBlock} × ${outputPageSize(layout)}`,
  );
  if (first === second) return;
  throw new InputError(
    `The blocks of "${parts[0].region.partition.name}" hold ${first} bytes in one dump and ${second} in the other, ` +
      'so they cannot be compared. Extract both, and compare the folders.',
  );
}

export async function compareBlocks(
  job: Job,
  parts: Pair<Part>,
  advance: (bytes: number) => void,
): Promise<PartitionComparison> {
  assertAlike(parts);
  const { layout } = parts[0].plan;
  const inPlace = await compareInPlace(job, parts, advance);
  const blockSize = outputPageSize(layout) * layout.geometry.pagesPerBlock;
  const counts = parts.map(({ plan }) => Math.ceil(partitionSize(plan) / blockSize));
  const shared = Math.min(...counts);
  const having = (isCertain: boolean) =>
    [...inPlace].flatMap(([block, certain]) => (certain === isCertain ? block : [])).sort((a, b) => a - b);
  const candidates = counts.map((count) => [
    ...having(true),
    ...Array.from({ length: count - shared }, (_, i) => shared + i),
  ]);
  const isShifted = !isDeepStrictEqual(parts[0].plan.map, parts[1].plan.map);
  const differing = isShifted ? await unmatched(job, parts, candidates) : candidates;

  const maps = parts.map(({ plan }) => blocksInMap(plan.map));
  const physical = (map: readonly Placement[], blocks: readonly number[]) =>
    blocks.map((block) => map[block]).filter((block) => typeof block === 'number');
  const undecided = having(false);
  const rest = undecided.length > 0 ? 'undecided' : inPlace.size > 0 ? 'rearranged' : 'equal';
  return {
    name: parts[0].region.partition.name,
    state: differing.flat().length > 0 ? 'changed' : rest,
    rawBlockSize: rawBlockSize(layout.geometry),
    blocks: [physical(maps[0], differing[0]), physical(maps[1], differing[1])],
    undecidedBlocks: [physical(maps[0], undecided), physical(maps[1], undecided)],
  };
}
