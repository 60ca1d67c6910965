import type { RawPages } from '../../core/results/pages';
import { themeToken } from '../state/preferences';
import type { Lens } from './lens';

/** A byte this many pixels wide is drawn bit by bit. */
export const BITS_FROM = 8;

/** The pages are not drawn opaque, so that the roles' colours show through. */
const INK_STRENGTH = 0.72;

/** Pages as an image, one row of pixels each. */
export interface Pixels {
  readonly firstPage: number;
  readonly image: OffscreenCanvas;
}

/** Zero bits are ink, so erased flash is blank paper in either theme. */
export function pixelsOf(pages: RawPages, pageBytes: number, lens: Lens, width: number): Pixels | undefined {
  const { raw, firstPage, pageCount } = pages;
  const columns = Math.round(width * devicePixelRatio);
  if (columns === 0 || pageCount === 0 || raw.length !== pageCount * pageBytes) return undefined;
  const bitwise = width / lens.span >= BITS_FROM;
  const bits = new Uint32Array(columns).map((_, x) => (lens.start + ((x + 0.5) / columns) * lens.span) * 8);

  const mask = new ImageData(columns, pageCount);
  const { data } = mask;
  for (let row = 0, alpha = 3; row < pageCount; row++) {
    for (let x = 0; x < columns; x++, alpha += 4) {
      const byte = raw[row * pageBytes + (bits[x] >> 3)];
      data[alpha] = bitwise ? (byte & (0x80 >> (bits[x] & 7)) ? 0 : 0xff) : 0xff - byte;
    }
  }

  const image = new OffscreenCanvas(columns, pageCount);
  const context = image.getContext('2d');
  if (!context) return undefined;
  context.putImageData(mask, 0, 0);
  context.globalCompositeOperation = 'source-in';
  context.globalAlpha = INK_STRENGTH;
  context.fillStyle = themeToken('--text');
  context.fillRect(0, 0, columns, pageCount);
  return { firstPage, image };
}
