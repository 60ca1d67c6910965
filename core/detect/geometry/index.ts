import { DEFAULT_PAGES_PER_BLOCK, rawPageSize } from '../../layout/layout';
import type { ByteSource } from '../../source';
import type { GeometryGuess, GeometryHints } from '../result';
import { findPagesPerBlock } from './blocks';
import { findEdges, type Edges } from './edges';
import {
  boundaryEvidence,
  commonDistances,
  erasesInMultiples,
  hasEdgesOfItsOwn,
  weighPeriod,
  type PeriodEvidence,
} from './period';
import { rankPhases } from './phase';
import {
  COMMON_SHAPES,
  LARGEST_RAW_SIZE,
  SHAPES_WITHOUT_SPARE,
  shapeOf,
  shapePrior,
  type PageShape,
} from './sizes';
import { challengerByStops, exactStops, sizesThatFitStops } from './stops';
import { readWindows } from './windows';

const MOST_SHAPES = 5;
const MOST_GUESSES = 8;
/** A period that scores less could be chance. */
const CLEAR_SCORE = 25;
/** A second header length is offered if it scores within this of the best. */
const PHASE_MARGIN = 4;
const LONGEST_HEADER = 8192;

interface ScoredShape extends PageShape, PeriodEvidence {
  /** Whether writing stops a whole number of pages before the file's end. */
  readonly fitsStops: boolean;
}

/** The geometries that the dump may have, best first. It reads a bounded part of any dump. */
export function findGeometries(
  source: ByteSource,
  hints: GeometryHints = {},
  windows = readWindows(source),
): GeometryGuess[] {
  const edges = findEdges(windows);
  const isGiven = hints.pageSize !== undefined && hints.oobSize !== undefined;
  const shapes = scoreShapes(edges, source.size, hints);
  const ranked = shapes
    .flatMap((shape) => {
      const phases = rankPhases(shape, source.size, windows, edges.erasedRuns);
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
          score: score + plausibility(shape),
        }));
    })
    .sort((a, b) => b.score - a.score);
  return withHalfPage(ranked, hints)
    .slice(0, MOST_GUESSES)
    .map(({ shape, skip, clear }, rank) => makeGuess(source, shape, skip, clear, hints, clear || rank === 0));
}

interface Choice {
  readonly shape: PageShape;
  readonly skip: number;
  readonly clear: boolean;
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

/** The dump's whole pages, without its header and trailer. */
export function pagesOf(source: ByteSource, { skip, trailer }: Pick<GeometryGuess, 'skip' | 'trailer'>) {
  const pages: ByteSource = {
    size: source.size - skip - trailer,
    read: (offset, into) => source.read(offset + skip, into),
  };
  return pages;
}

/** The same geometry with some leading pages counted as header. */
export function withHeaderPages(
  source: ByteSource,
  guess: GeometryGuess,
  count: number,
  hints: GeometryHints,
): GeometryGuess {
  return makeGuess(
    source,
    guess.geometry,
    guess.skip + count * rawPageSize(guess.geometry),
    guess.clear,
    hints,
    true,
  );
}

/** The guess for a page of which a whole number make up that of another. */
export function withSmallerPage(
  source: ByteSource,
  guess: GeometryGuess,
  shape: PageShape,
  hints: GeometryHints,
): GeometryGuess {
  return makeGuess(source, shape, guess.skip, true, hints, true);
}

function scoreShapes(edges: Edges, fileSize: number, hints: GeometryHints): ScoredShape[] {
  const scored = candidateSizes(edges, fileSize, hints)
    .flatMap((size) => shapeOf(size, hints) ?? [])
    .filter((shape) => rawPageSize(shape) <= fileSize)
    .map((shape) => {
      const { evidence, steady } = weighPeriod(edges, rawPageSize(shape));
      const fitsStops = shape.oobSize > 0 && exactStops(edges, fileSize, rawPageSize(shape)) > 0;
      return {
        ...shape,
        steady,
        fitsStops,
        evidence: evidence + boundaryEvidence(edges, fileSize, rawPageSize(shape)),
      };
    });
  const fitsFile = (shape: PageShape) => fileSize % rawPageSize(shape) === 0;
  const rank = (shape: ScoredShape) => plausibility(shape) + (fitsFile(shape) ? 5 : 0);
  const best = Math.max(...discountMultiples(scored).map(({ evidence }) => evidence));
  return creditStops(creditMultiples(discountMultiples(scored), edges), edges, fileSize)
    .filter(
      (shape) =>
        scored.length === 1 ||
        fitsFile(shape) ||
        shape.evidence >= Math.max(CLEAR_SCORE, best / 2) ||
        (best < CLEAR_SCORE && shape.fitsStops),
    )
    .sort((a, b) => rank(b) - rank(a))
    .filter((shape, place) => place < 3 || shapePrior(shape) > 0)
    .slice(0, MOST_SHAPES);
}

/**
 * What repeats in every block also repeats at some multiples of the page size and lifts their scores in
 * proportion, so a usual shape gets a share on top as well as a fixed amount.
 */
function plausibility(shape: ScoredShape): number {
  const prior = shapePrior(shape);
  return shape.evidence * (1 + prior / 30) + prior;
}

function candidateSizes(edges: Edges, fileSize: number, hints: GeometryHints): number[] {
  if (hints.pageSize !== undefined && hints.oobSize !== undefined) return [hints.pageSize + hints.oobSize];
  const usual = [...COMMON_SHAPES, ...SHAPES_WITHOUT_SPARE].map(
    ({ pageSize, oobSize }) => (hints.pageSize ?? pageSize) + (hints.oobSize ?? oobSize),
  );
  const seen = commonDistances(edges, (distance) => shapeOf(distance, hints) !== undefined).slice(0, 24);
  const pageCounts = Array.from({ length: 16 }, (_, i) => 2 ** i);
  const evenShares = pageCounts.map((count) => fileSize / count).filter(Number.isInteger);
  const blockSpans = [0, ...edges.resumptions.slice(-2)].map((start) => fileSize - start);
  const inWholeBlocks: number[] = [];
  for (let size = 512; size <= LARGEST_RAW_SIZE; size += 2) {
    if (blockSpans.some((span) => span % (32 * size) === 0) && shapeOf(size, hints)) inWholeBlocks.push(size);
  }
  const halves = [...usual, ...seen].filter((size) => size >= 4096 && size % 2 === 0).map((size) => size / 2);
  return [
    ...new Set([
      ...usual,
      ...seen,
      ...evenShares,
      ...inWholeBlocks.slice(0, 48),
      ...halves,
      ...sizesThatFitStops(edges, fileSize),
    ]),
  ];
}

/**
 * A multiple of the page has all the page's edges, and more where a key or a block repeats. It is the page only
 * if it has further edges in every row.
 */
function discountMultiples(shapes: readonly ScoredShape[]): ScoredShape[] {
  return shapes.map((shape) => {
    const parts = shapes.filter((part) => {
      const multiple = rawPageSize(shape) / rawPageSize(part);
      const hasAllEdges =
        part.steady > 0 && shape.steady <= multiple * part.steady + (multiple > 2 ? 0.1 * shape.steady : 0);
      return (
        multiple > 1 &&
        Number.isInteger(multiple) &&
        part.pageSize >= 2048 &&
        hasAllEdges &&
        part.evidence >= CLEAR_SCORE
      );
    });
    return { ...shape, evidence: Math.min(shape.evidence, ...parts.map(({ evidence }) => 0.7 * evidence)) };
  });
}

/**
 * Where a page is several like codewords, the edges repeat with each codeword. The page then shows in how
 * much is erased at a time, or in edges that only one codeword of each page has.
 */
function creditMultiples(shapes: readonly ScoredShape[], edges: Edges): ScoredShape[] {
  if (shapes.length === 0) return [];
  const base = shapes.reduce((a, b) => (b.evidence > a.evidence ? b : a));
  const period = rawPageSize(base);
  const isSeveral = (multiple: number) =>
    erasesInMultiples(edges.erasedRuns, period, multiple) ||
    (base.pageSize < 2048 && hasEdgesOfItsOwn(edges, period * multiple));
  const page = shapes
    .filter((shape) => shapePrior(shape) > 0 && [2, 4, 8, 16].includes(rawPageSize(shape) / period))
    .sort((a, b) => b.pageSize - a.pageSize)
    .find((shape) => base.oobSize > 0 && isSeveral(rawPageSize(shape) / period));
  return shapes.map((shape) => (shape === page ? { ...shape, evidence: base.evidence * 1.2 } : shape));
}

function creditStops(shapes: readonly ScoredShape[], edges: Edges, fileSize: number): readonly ScoredShape[] {
  const leader = shapes.toSorted((a, b) => plausibility(b) - plausibility(a)).at(0);
  const page = leader && challengerByStops(shapes, leader, edges, fileSize);
  return shapes.map((shape) =>
    leader && shape === page
      ? { ...shape, evidence: Math.max(shape.evidence, 1.3 * leader.evidence) }
      : shape,
  );
}

/** A key goes by the page's number, so it matters that a few pages beyond whole blocks are part of a header. */
function withOddPages(skip: number, shape: PageShape, fileSize: number): number {
  const odd = ((fileSize - skip) / rawPageSize(shape)) % 32;
  return skip > 0 && Number.isInteger(odd) && odd * rawPageSize(shape) < LONGEST_HEADER
    ? skip + odd * rawPageSize(shape)
    : skip;
}

function makeGuess(
  source: ByteSource,
  { pageSize, oobSize }: PageShape,
  skip: number,
  clear: boolean,
  hints: GeometryHints,
  seekBlocks: boolean,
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
    clear,
    pagesPerBlockAssumed: pagesPerBlock === undefined,
  };
}
