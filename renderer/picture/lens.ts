/** The part of the raw page that the picture shows, in bytes with fractions. */
export interface Lens {
  readonly start: number;
  readonly span: number;
}

const FEWEST_BYTES = 8;

export function clampLens({ start, span }: Lens, pageBytes: number): Lens {
  const fitted = Math.min(pageBytes, Math.max(FEWEST_BYTES, span));
  return { start: Math.max(0, Math.min(pageBytes - fitted, start)), span: fitted };
}

/** Magnifies by `factor`, and keeps the byte `around` where it is. */
export function zoomLens(lens: Lens, factor: number, around: number, pageBytes: number): Lens {
  const { span } = clampLens({ start: 0, span: lens.span / factor }, pageBytes);
  return clampLens({ start: around - ((around - lens.start) * span) / lens.span, span }, pageBytes);
}

/** The power of two that spaces a ruler's labels at least `pixels` apart. */
export function tickStep(lens: Lens, width: number, pixels: number): number {
  return 2 ** Math.max(0, Math.ceil(Math.log2((lens.span / width) * pixels)));
}
