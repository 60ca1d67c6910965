/** Weighs raw page sizes by the edges in the dump, and by how usual they are. */
import { rawPageSize } from '../../layout/layout';
import type { GeometryHints } from '../result';
import type { Edges } from './edges';
import {
  boundaryEvidence,
  commonDistances,
  erasesInMultiples,
  hasEdgesOfItsOwn,
  weighPeriod,
  type PeriodEvidence,
} from './period';
import {
  COMMON_SHAPES,
  LARGEST_RAW_SIZE,
  SHAPES_WITHOUT_SPARE,
  shapeOf,
  shapePrior,
  type PageShape,
} from './sizes';
import { challengerByStops, exactStops, sizesThatFitStops } from './stops';
import { BLOCK_STRIDE } from '../evidence';

const MOST_SHAPES = 5;
/** A period that scores less could be chance. */
export const CLEAR_SCORE = 25;
/** Where nothing scores that much, one place at which writing resumes in step with the start is worth a try. */
const FAINT_SCORE = 7;

interface ScoredShape extends PageShape, PeriodEvidence {
  /** Whether writing stops a whole number of pages before the file's end. */
  readonly fitsStops: boolean;
}

export function scoreShapes(edges: Edges, fileSize: number, hints: GeometryHints): ScoredShape[] {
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
  const rank = (shape: ScoredShape) => plausibility(shape) + (fitsFile(shape) || shape.fitsStops ? 5 : 0);
  const discounted = discountMultiples(scored);
  const best = Math.max(...discounted.map(({ evidence }) => evidence));
  return creditStops(creditMultiples(discounted, edges), edges, fileSize)
    .filter(
      (shape) =>
        scored.length === 1 ||
        fitsFile(shape) ||
        shape.evidence >= Math.max(CLEAR_SCORE, best / 2) ||
        (best < CLEAR_SCORE && (shape.fitsStops || shape.evidence >= Math.max(FAINT_SCORE, best / 2))),
    )
    .sort((a, b) => rank(b) - rank(a))
    .filter((shape, place) => place < 3 || shapePrior(shape) > 0)
    .slice(0, MOST_SHAPES);
}

/**
 * What repeats in every block also repeats at some multiples of the page size and lifts their scores in
 * proportion, so a usual shape gets a share on top as well as a fixed amount.
 */
export function plausibility(shape: ScoredShape): number {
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
    if (blockSpans.some((span) => span % (BLOCK_STRIDE * size) === 0) && shapeOf(size, hints))
      inWholeBlocks.push(size);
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
  // The smallest chips have blocks of 16 small pages, and a device may write only whole blocks.
  const mayBeBlock = (multiple: number) => multiple === 16 && base.pageSize === 512 && base.oobSize === 16;
  const isSeveral = (multiple: number) =>
    (!mayBeBlock(multiple) && erasesInMultiples(edges.erasedRuns, period, multiple)) ||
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
