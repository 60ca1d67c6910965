import type { GeometryHints } from '../result';

export interface PageShape {
  readonly pageSize: number;
  readonly oobSize: number;
}

const MAIN_SIZES = [512, 1024, 2048, 4096, 8192, 16384];

/** The OOB sizes of chips in wide use, for each main size. The commonest come first in both. */
const COMMON_OOB_SIZES: readonly (readonly [number, readonly number[]])[] = [
  [2048, [64, 128, 112, 256]],
  [4096, [224, 256, 128, 218, 232]],
  [512, [16]],
  [8192, [448, 640, 744, 1024, 512, 436, 256, 376, 576, 832]],
  [16384, [1280, 1216, 1664, 2048, 1872, 2208, 1024, 1536, 1952]],
];

export const COMMON_SHAPES: readonly PageShape[] = COMMON_OOB_SIZES.flatMap(([pageSize, oobSizes]) =>
  oobSizes.map((oobSize) => ({ pageSize, oobSize })),
);

export const SHAPES_WITHOUT_SPARE: readonly PageShape[] = [2048, 4096, 512, 8192, 16384].map((pageSize) => ({
  pageSize,
  oobSize: 0,
}));

export const LARGEST_RAW_SIZE = 16384 * 1.25;

/** The split of a raw page size into main and OOB bytes, if a chip could have it and the hints allow it. */
export function shapeOf(rawSize: number, hints: GeometryHints): PageShape | undefined {
  const pageSize =
    hints.pageSize ??
    (hints.oobSize === undefined ? MAIN_SIZES.findLast((size) => size <= rawSize) : rawSize - hints.oobSize);
  if (pageSize === undefined || (hints.pageSize === undefined && !MAIN_SIZES.includes(pageSize))) return;
  const oobSize = rawSize - pageSize;
  if (hints.oobSize !== undefined) return oobSize === hints.oobSize ? { pageSize, oobSize } : undefined;
  const isPlausible = oobSize === 0 || (oobSize >= 8 && oobSize <= pageSize / 2);
  return isPlausible ? { pageSize, oobSize } : undefined;
}

/** How usual a shape is, in the same natural-log units as the evidence of the bytes. */
export function shapePrior({ pageSize, oobSize }: PageShape): number {
  const rank = COMMON_SHAPES.findIndex((shape) => shape.pageSize === pageSize && shape.oobSize === oobSize);
  if (rank >= 0) return 6 - rank / 10;
  if (oobSize === 0) return 2 - Math.abs(Math.log2(pageSize / 2048)) / 10;
  return (oobSize % 8 === 0 ? 0 : -3) - (oobSize > pageSize / 7 ? 3 : 0);
}
