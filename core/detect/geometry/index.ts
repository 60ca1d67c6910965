import { DEFAULT_PAGES_PER_BLOCK, rawPageSize } from '../../layout/layout';
import type { ByteSource } from '../../source';
import type { GeometryGuess, GeometryHints } from '../result';
import type { KnownKey } from '../scrambling/known';
import { findPagesPerBlock } from './blocks';
import { findEdges } from './edges';
import { pagesOf } from './frame';
import {
  foldingByKnownKey,
  keyedPagesPerRow,
  opaqueChunks,
  swappedFoldingByKnownKey,
  type Folding,
} from './keyed';
import { rankPhases } from './phase';
import { foldingByRestarts } from './restarts';
import { CLEAR_SCORE, plausibility, scoreShapes } from './scores';
import { COMMON_SHAPES, LARGEST_RAW_SIZE, shapeOf, type PageShape } from './sizes';
import { readWindows, type Window } from '../sample/windows';
import { BLOCK_STRIDE } from '../evidence';

export { frameKey, pagesOf, type Frame } from './frame';

const MOST_GUESSES = 8;
/** A second header length is offered if it scores within this of the best. */
const PHASE_MARGIN = 4;
const LONGEST_HEADER = 8192;
/** What a shape keeps of its score if it does not fill the file. The pitch of codewords has many such multiples. */
const RAGGED_SHARE = 0.6;

/** The geometries that the dump may have, best first. It reads a bounded part of any dump. */
export function findGeometries(
  source: ByteSource,
  hints: GeometryHints = {},
  windows = readWindows(source),
  keys: readonly KnownKey[] = [],
): GeometryGuess[] {
  const edges = findEdges(windows);
  const isGiven = hints.pageSize !== undefined && hints.oobSize !== undefined;
  const shapes = scoreShapes(edges, source.size, hints);
  const ranked = shapes
    .flatMap((shape) => {
      const phases = rankPhases(shape, source.size, windows, edges);
      const clear = isGiven || (shape.evidence >= CLEAR_SCORE && shape.evidence >= shapes[0].evidence / 2);
      return phases
        .filter(
          ({ skip, score }) =>
            score >= phases[0].score - PHASE_MARGIN && (clear || skip === 0 || shape.fitsStops),
        )
        .slice(0, 2)
        .map(({ skip, score }) => ({
          shape,
          skip: clear ? skip : withOddPages(skip, shape, source.size),
          clear,
          score: score + plausibility(shape) * (fillsFile(shape, skip, source.size) ? 1 : RAGGED_SHARE),
        }));
    })
    .sort((a, b) => b.score - a.score);
  const keyed = foldingByKey(windows, ranked, source.size, hints, keys);
  const choices: readonly Choice[] = keyed
    ? [{ ...keyed, clear: true }]
    : withHalfPage(withKeyedPage(ranked, windows, hints), hints);
  return choices.slice(0, MOST_GUESSES).map(({ shape, skip, swap, clear }, rank) => ({
    ...makeFrame(source, shape, skip, hints, clear || rank === 0),
    ...(swap && { swap }),
    clear,
  }));
}

function foldingByKey(
  windows: readonly Window[],
  ranked: readonly Choice[],
  fileSize: number,
  hints: GeometryHints,
  keys: readonly KnownKey[],
): Folding | undefined {
  const foldings = foldingsToTry(ranked, fileSize, hints);
  const known = foldingByKnownKey(windows, foldings, keys);
  const opaque = known ? [] : opaqueChunks(windows);
  if (opaque.length === 0) return known;
  return (
    swappedFoldingByKnownKey(windows, foldings, keys) ??
    foldingByRestarts(windows, opaque, () => [...ranked, ...foldings, ...rareFoldings(fileSize, hints)])
  );
}

interface Choice extends Folding {
  readonly clear: boolean;
}

/** Whether the file is whole pages, or whole blocks and a header or a tail. Chance seldom gives either. */
function fillsFile(shape: PageShape, skip: number, fileSize: number): boolean {
  const size = rawPageSize(shape);
  const header = fileSize % (BLOCK_STRIDE * size);
  const left = fileSize % size;
  return (skip === 0 || skip === left) && (left === 0 || header <= LONGEST_HEADER);
}

/** The choices, their halves and doubles, and the usual shapes, each behind any header that the file suggests. */
function foldingsToTry(ranked: readonly Choice[], fileSize: number, hints: GeometryHints): Folding[] {
  const related = ranked.flatMap(({ shape }) =>
    [1, 2, 4, 8].flatMap((n) => [rawPageSize(shape) * n, rawPageSize(shape) / n]),
  );
  const sizes = new Set([...related, ...COMMON_SHAPES.map(rawPageSize)].filter(Number.isInteger));
  return [...sizes].flatMap((size) => {
    const shape = shapeOf(size, hints);
    const skips = new Set([0, fileSize % size, fileSize % (BLOCK_STRIDE * size), ranked.at(0)?.skip ?? 0]);
    return shape ? [...skips].filter((skip) => skip <= LONGEST_HEADER).map((skip) => ({ shape, skip })) : [];
  });
}

/** Large pages with any even OOB size. Smaller ones could be mere codewords. */
function rareFoldings(fileSize: number, hints: GeometryHints): Folding[] {
  const sizes = Array.from({ length: (LARGEST_RAW_SIZE - 2048) / 2 }, (_, i) => 2048 + 2 * i);
  return sizes.flatMap((size) => {
    const shape = shapeOf(size, hints);
    return shape ? [0, fileSize % size].map((skip) => ({ shape, skip })) : [];
  });
}

function withKeyedPage(ranked: readonly Choice[], windows: readonly Window[], hints: GeometryHints) {
  const leader = ranked.at(0);
  const parts = leader ? keyedPagesPerRow(windows, leader) : 1;
  const shape = leader && parts > 1 ? shapeOf(rawPageSize(leader.shape) / parts, hints) : undefined;
  if (!leader || !shape) return ranked;
  const others = ranked.filter((choice) => rawPageSize(choice.shape) !== rawPageSize(shape));
  return [{ ...leader, shape }, ...others];
}

/** A key with a few rows repeats with several pages, and may leave the single page no edges at all. */
function withHalfPage(ranked: readonly Choice[], hints: GeometryHints): readonly Choice[] {
  const size = ranked.length > 0 ? rawPageSize(ranked[0].shape) / 2 : 0;
  const shape = Number.isInteger(size) ? shapeOf(size, hints) : undefined;
  if (!shape || shape.pageSize < 2048 || shape.oobSize === 0) return ranked;
  const skip = ranked[0].skip % size;
  const place = ranked.findIndex(
    (choice) => rawPageSize(choice.shape) === size && choice.skip % size === skip,
  );
  if (place < 0) return ranked.toSpliced(2, 0, { shape, skip, clear: false });
  return place <= 2 ? ranked : ranked.toSpliced(place, 1).toSpliced(2, 0, ranked[place]);
}

/** A key goes by the page's number, so it matters that a few pages beyond whole blocks are part of a header. */
function withOddPages(skip: number, shape: PageShape, fileSize: number): number {
  const odd = ((fileSize - skip) / rawPageSize(shape)) % BLOCK_STRIDE;
  return skip > 0 && Number.isInteger(odd) && odd * rawPageSize(shape) < LONGEST_HEADER
    ? skip + odd * rawPageSize(shape)
    : skip;
}

export function makeFrame(
  source: ByteSource,
  { pageSize, oobSize }: PageShape,
  skip: number,
  hints: GeometryHints,
  seekBlocks = true,
): GeometryGuess {
  const rawSize = pageSize + oobSize;
  const trailer = (source.size - skip) % rawSize;
  const pagesPerBlock =
    hints.pagesPerBlock ??
    (seekBlocks ? findPagesPerBlock(pagesOf(source, { skip, trailer }), rawSize) : undefined);
  return {
    geometry: { pageSize, oobSize, pagesPerBlock: pagesPerBlock ?? DEFAULT_PAGES_PER_BLOCK },
    skip,
    trailer,
    clear: true,
    pagesPerBlockAssumed: pagesPerBlock === undefined,
  };
}
