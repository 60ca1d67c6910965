/** The picture's bands, from the top: ruler, column statistics, roles, and a row of pixels for each page. */
import { hexDigits } from '../../core/binary/hex';
import type { Layout } from '../../core/layout/model';
import { type Role, roleMap } from '../../core/layout/roles';
import { ROLE_INFO } from '../paint/roleNames';
import type { Size } from '../ui/useElementSize';
import { themeToken } from '../state/preferences';
import type { Columns } from './columns';
import { type Lens, tickStep } from './lens';
import type { Pixels } from './pixels';

export const RULER_HEIGHT = 15;
const STRIP_HEIGHT = 30;
const ROLES_HEIGHT = 12;
const ROLES_TOP = RULER_HEIGHT + STRIP_HEIGHT;
export const PIXELS_TOP = ROLES_TOP + ROLES_HEIGHT;

export interface Scene extends Size {
  readonly lens: Lens;
  readonly layout: Layout;
  readonly activeCodeword: number;
  readonly columns?: Columns;
  readonly pixels?: Pixels;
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
  context.font = `10px ${themeToken('--font-ui')}`;
  context.textBaseline = 'middle';
  drawPixels(context, scene);
  drawRoles(context, scene);
  drawStrip(context, scene);
  drawRuler(context, scene);
}

function drawPixels(context: Context, { pixels, firstPage, width, rowHeight }: Scene) {
  if (!pixels) return;
  const top = PIXELS_TOP + (pixels.firstPage - firstPage) * rowHeight;
  context.imageSmoothingEnabled = false;
  context.drawImage(pixels.image, 0, top, width, pixels.image.height * rowHeight);
  context.clearRect(0, 0, width, PIXELS_TOP);
}

/** Dashes under each role, to tell them apart without colour. */
const UNDERLINES: Partial<Record<Role, number[]>> = {
  protected: [2, 2],
  user: [7, 4],
  spare: [],
  field: [1, 3],
};

function drawRoles(context: Context, scene: Scene) {
  for (const { start, end, role, codeword, fieldName } of roleMap(scene.layout).segments) {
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
    const text = (fieldName ? [fieldName, label[0]] : [`${label} ${number}`, label[0] + number]).find(
      (each) => context.measureText(each).width + 5 < width,
    );
    context.fillStyle = themeToken(solid ? '--surface' : '--text');
    if (text) context.fillText(text, left + 4, ROLES_TOP + ROLES_HEIGHT / 2 + 0.5);
  }
}

/** Where a pixel spans several columns it shows their extremes, so that one odd byte still stands out. */
function drawStrip(context: Context, scene: Scene) {
  const { columns, width } = scene;
  if (!columns) return;
  const { variety, noisy, ffShare } = columns;
  const [calm, noise, ff] = [new Path2D(), new Path2D(), new Path2D()];
  const room = STRIP_HEIGHT - 3;
  for (let x = 0; x < width; x++) {
    const from = Math.floor(offsetAt(scene, x));
    const to = Math.max(from + 1, Math.floor(offsetAt(scene, x + 1)));
    const bar = (path: Path2D, share: number) => {
      const height = Math.round(share * room);
      if (height > 0) path.rect(x, ROLES_TOP - 1 - height, 1, height);
    };
    const spread = variety.subarray(from, to);
    if (noisy.slice(from, to).includes(true)) bar(noise, Math.max(...spread));
    else bar(calm, spread.reduce((sum, value) => sum + value, 0) / spread.length);
    bar(ff, Math.max(...ffShare.subarray(from, to)) ** 2);
  }
  const fill = (path: Path2D, token: `--${string}`, alpha: number) => {
    context.fillStyle = themeToken(token);
    context.globalAlpha = alpha;
    context.fill(path);
  };
  fill(calm, '--text-muted', 0.5);
  fill(ff, '--accent', 0.9);
  fill(noise, '--noise', 1);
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
    const text = scene.hexOffsets ? hexDigits(offset) : String(offset);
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
