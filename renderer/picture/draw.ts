/** The picture's bands, from the top: ruler, column statistics, roles, and a row of pixels for each page. */
import { rawPageSize } from '../../core/layout/layout';
import type { Layout } from '../../core/layout/model';
import { type Role, roleMap } from '../../core/layout/roles';
import type { ColumnStats, RawPages } from '../../core/results/pages';
import { ROLE_INFO } from '../paint/roleNames';
import type { Size } from '../paint/useElementSize';
import { themeToken } from '../state/preferences';
import { noisyColumns, varietyOf } from './columns';
import { type Lens, tickStep } from './lens';

export const RULER_HEIGHT = 15;
const STRIP_HEIGHT = 30;
const ROLES_HEIGHT = 12;
const ROLES_TOP = RULER_HEIGHT + STRIP_HEIGHT;
export const PIXELS_TOP = ROLES_TOP + ROLES_HEIGHT;

/** A byte this many pixels wide is drawn bit by bit. */
export const BITS_FROM = 8;

/** Less than full, so that the roles show through. */
const INK_STRENGTH = 0.72;

export interface Scene extends Size {
  readonly lens: Lens;
  readonly layout: Layout;
  readonly activeCodeword: number;
  readonly stats?: ColumnStats;
  readonly pages?: RawPages;
  readonly firstPage: number;
  readonly rowHeight: number;
  readonly hexOffsets: boolean;
}

type Context = CanvasRenderingContext2D;

export const xOf = ({ lens, width }: Pick<Scene, 'lens' | 'width'>, offset: number) =>
  ((offset - lens.start) / lens.span) * width;
export const offsetAt = ({ lens, width }: Pick<Scene, 'lens' | 'width'>, x: number) =>
  lens.start + (x / width) * lens.span;

export function drawPicture(context: Context, scene: Scene) {
  drawPixels(context, scene);
  drawRoles(context, scene);
  drawStrip(context, scene);
  drawRuler(context, scene);
}

/** Zero bits are ink, so erased flash is blank paper in either theme. */
function drawPixels(context: Context, scene: Scene) {
  const { pages, layout, width, rowHeight } = scene;
  const size = rawPageSize(layout.geometry);
  if (!pages?.pageCount || pages.raw.length !== pages.pageCount * size) return;
  const columns = Math.round(width * devicePixelRatio);
  const bitwise = width / scene.lens.span >= BITS_FROM;
  const bits = Uint32Array.from(
    { length: columns },
    (_, x) => offsetAt(scene, (x + 0.5) / devicePixelRatio) * 8,
  );
  const ink = parseInt(themeToken('--text').slice(1), 16);
  const image = new ImageData(columns, pages.pageCount);
  for (let row = 0, at = 0; row < pages.pageCount; row++) {
    for (const bit of bits) {
      const byte = pages.raw[row * size + (bit >> 3)];
      image.data[at++] = ink >> 16;
      image.data[at++] = (ink >> 8) & 0xff;
      image.data[at++] = ink & 0xff;
      image.data[at++] = INK_STRENGTH * (bitwise ? (byte & (0x80 >> (bit & 7)) ? 0 : 0xff) : 0xff - byte);
    }
  }
  const layer = new OffscreenCanvas(columns, pages.pageCount);
  layer.getContext('2d')?.putImageData(image, 0, 0);
  context.imageSmoothingEnabled = false;
  context.drawImage(
    layer,
    0,
    PIXELS_TOP + (pages.firstPage - scene.firstPage) * rowHeight,
    width,
    pages.pageCount * rowHeight,
  );
  context.clearRect(0, 0, width, PIXELS_TOP);
}

/** Dashes under each role, to tell them apart without colour. */
const UNDERLINES: Partial<Record<Role, number[]>> = { protected: [2, 2], user: [7, 4], spare: [] };

function drawRoles(context: Context, scene: Scene) {
  for (const { start, end, role, codeword } of roleMap(scene.layout).segments) {
    const { token, label } = ROLE_INFO[role];
    const left = Math.max(-1, xOf(scene, start / 8));
    const width = Math.min(scene.width + 1, xOf(scene, end / 8)) - left;
    if (!token || width <= 0) continue;
    const colour = themeToken(token);
    const solid = role === 'parity';
    context.fillStyle = colour;
    context.globalAlpha = solid ? 0.45 : codeword === scene.activeCodeword ? 0.3 : 0.16;
    context.fillRect(left, ROLES_TOP, width, scene.height);
    context.globalAlpha = 1;
    context.fillRect(left, ROLES_TOP, solid ? Math.max(1, width) : 1, ROLES_HEIGHT);

    const dashes = UNDERLINES[role];
    if (dashes)
      strokeLine(context, colour, dashes, [left, PIXELS_TOP - 0.5], [left + width, PIXELS_TOP - 0.5]);
    const number = codeword === undefined ? '' : String(codeword + 1);
    const text = [`${label} ${number}`, label[0] + number].find(
      (each) => context.measureText(each).width + 5 < width,
    );
    context.fillStyle = themeToken(solid ? '--surface' : '--text');
    if (text) context.fillText(text, left + 4, ROLES_TOP + ROLES_HEIGHT / 2 + 0.5);
  }
}

/** Where a pixel spans several columns it shows their extremes, so that one odd byte still stands out. */
function drawStrip(context: Context, scene: Scene) {
  const { stats, width } = scene;
  if (!stats) return;
  const variety = varietyOf(stats);
const noisy = noisyColumns(variety);
const [calm, noise, ff] = (['--text-muted', '--health-worn', '--accent'] as const).map(themeToken);
  const room = STRIP_HEIGHT - 3;
  for (let x = 0; x < width; x++) {
    const from = Math.floor(offsetAt(scene, x));
    const to = Math.max(from + 1, Math.floor(offsetAt(scene, x + 1)));
    const bar = (colour: string, alpha: number, share: number) => {
      context.fillStyle = colour;
      context.globalAlpha = alpha;
      context.fillRect(x, ROLES_TOP - 1 - share * room, 1, share * room);
    };
    const spread = variety.subarray(from, to);
    if (noisy.slice(from, to).includes(true)) bar(noise, 1, Math.max(...spread));
    else bar(calm, 0.5, spread.reduce((sum, value) => sum + value, 0) / spread.length);
    bar(ff, 0.9, Math.max(...stats.ffShare.subarray(from, to)) ** 2);
  }
  context.globalAlpha = 1;
}

function drawRuler(context: Context, scene: Scene) {
  const { lens, width, height, layout } = scene;
  const step = tickStep(lens, width, 44);
  const colour = themeToken('--text-muted');
  context.fillStyle = colour;
  const minor = Math.max(1, step / 4);
  for (let offset = Math.floor(lens.start / step) * step; offset < lens.start + lens.span; offset += minor) {
    const x = Math.round(xOf(scene, offset));
    const major = offset % step === 0;
    context.fillRect(x, major ? 2 : RULER_HEIGHT - 2, 1, major ? RULER_HEIGHT - 2 : 2);
    const text = scene.hexOffsets ? offset.toString(16).toUpperCase() : String(offset);
    if (major && x + 3 + context.measureText(text).width < width) context.fillText(text, x + 3, 7);
  }
  const oob = Math.round(xOf(scene, layout.geometry.pageSize)) + 0.5;
  strokeLine(context, themeToken('--text'), [3, 3], [oob, RULER_HEIGHT], [oob, height]);
}

function strokeLine(
  context: Context,
  colour: string,
  dashes: number[],
  from: [number, number],
  to: [number, number],
) {
  context.strokeStyle = colour;
  context.setLineDash(dashes);
  context.beginPath();
  context.moveTo(...from);
  context.lineTo(...to);
  context.stroke();
}
