import { BLOCK_HEALTHS, type BlockHealth } from '../../../../core/results/chip-map';
import { formatCount, countOf } from '../../../../core/figures';
import { HEALTH_LETTERS, type Report } from '../model';
import { type Markup, markup } from './markup';

const LABELS: Readonly<Record<BlockHealth, string>> = {
  uncovered: 'not exported',
  pending: 'not read',
  unchecked: 'no ECC',
  erased: 'erased',
  clean: 'clean',
  corrected: 'corrected',
  worn: 'worn',
  reserved: 'reserved',
  failed: 'uncorrectable',
  bad: 'bad',
};

/** Drawn in a cell of 10 by 10, so that the states that matter survive a print in grey. */
const MARKS: Partial<Record<BlockHealth, string>> = {
  worn: 'm4.5 3l2 3.5h-4z',
  reserved: 'm2 4.5h5',
  failed: 'm2 2l5 5m0-5l-5 5',
  bad: 'm2 7l5-5',
};

const MAX_CELLS = 4096;
const CELL = 10;
const LETTERS = BLOCK_HEALTHS.map((health) => HEALTH_LETTERS[health]);

function cells(health: BlockHealth, corners: readonly string[]): Markup {
  const path = (shape: string) => corners.map((corner) => corner + shape).join('');
  const mark = MARKS[health];
  return markup`<path class="${health}" d="${path('h9v9h-9z')}"/>${mark && markup`<path class="mark" d="${path(mark)}"/>`}`;
}

export function chipMapChart({ blocks }: Report['chipMap']): Markup {
  const blocksPerCell = 2 ** Math.max(0, Math.ceil(Math.log2(blocks.length / MAX_CELLS)));
  const worst = new Uint8Array(Math.ceil(blocks.length / blocksPerCell));
  const counts = BLOCK_HEALTHS.map(() => 0);
  for (let block = 0; block < blocks.length; block++) {
    const [code, cell] = [LETTERS.indexOf(blocks[block]), Math.floor(block / blocksPerCell)];
    counts[code]++;
    worst[cell] = Math.max(worst[cell], code);
  }

  const columns = worst.length > 1024 ? 128 : 64;
  const rows = Math.ceil(worst.length / columns);
  const corners = BLOCK_HEALTHS.map((): string[] => []);
  worst.forEach((code, i) =>
    corners[code].push(`M${(i % columns) * CELL} ${Math.floor(i / columns) * CELL}`),
  );
  const [margin, labelEvery, fontSize] = [columns * 0.6, columns / 32, columns / 9];
  const labels = Array.from({ length: Math.ceil(rows / labelEvery) }, (_, i) => i * labelEvery).map(
    (row) => markup`<text x="-4" y="${row * CELL + fontSize}">${row * columns * blocksPerCell}</text>`,
  );
  const legend = BLOCK_HEALTHS.map(
    (health, code) =>
      counts[code] > 0 &&
      markup`<li><svg viewBox="0 0 9 9" aria-hidden="true">${cells(health, ['M0 0'])}</svg>${formatCount(counts[code])} ${LABELS[health]}</li>`,
  );

  return markup`<figure>
<svg role="img" aria-label="The health of each block" viewBox="${-margin} 0 ${margin + columns * CELL} ${rows * CELL + 4}" font-size="${fontSize.toFixed(1)}" text-anchor="end">
${labels}${BLOCK_HEALTHS.map((health, code) => corners[code].length > 0 && cells(health, corners[code]))}
</svg>
<figcaption><ul class="legend">${legend}</ul>${blocksPerCell > 1 && `A cell shows the worst of ${blocksPerCell} blocks.`}</figcaption>
</figure>`;
}

const [WIDTH, HEIGHT] = [680, 110];

/** On a logarithmic scale, since the few codewords near the limit are the ones to see. */
export function histogramChart(histogram: readonly number[], limit: number | undefined): Markup {
  const step = Math.min(WIDTH / histogram.length, 76);
  const top = Math.log1p(Math.max(1, ...histogram));
  const labelEvery = Math.ceil(18 / step);
  const at = (units: number) => units.toFixed(1);
  const bars = histogram.map((count, flips) => {
    const height = (HEIGHT * Math.log1p(count)) / top;
    const [x, y, middle] = [at((flips + 0.1) * step), HEIGHT - height, at((flips + 0.5) * step)];
    const kind = flips === 0 ? 'clean' : limit !== undefined && flips >= limit ? 'worn' : 'corrected';
    const isLabelled =
      flips === limit || (flips % labelEvery === 0 && Math.abs(flips - (limit ?? -Infinity)) >= labelEvery);
    return markup`<rect class="${kind}" x="${x}" y="${at(y)}" width="${at(step * 0.8)}" height="${at(height)}"><title>${countOf(flips, 'flip')}: ${countOf(count, 'codeword')}</title></rect>
${step >= 36 && count > 0 && markup`<text x="${middle}" y="${at(y - 4)}">${formatCount(count)}</text>`}
${isLabelled && markup`<text x="${middle}" y="${HEIGHT + 13}">${flips === limit && step >= 36 ? `t = ${flips}` : flips}</text>`}`;
  });
  return markup`<figure>
<svg role="img" aria-label="Codewords by their number of flips" viewBox="0 -16 ${WIDTH} ${HEIGHT + 34}" font-size="9" text-anchor="middle">
${bars}<path class="axis" d="M0 ${HEIGHT}h${at(step * histogram.length)}"/>
</svg>
<figcaption>Written codewords by the number of bits corrected in them, on a logarithmic scale.</figcaption>
</figure>`;
}
