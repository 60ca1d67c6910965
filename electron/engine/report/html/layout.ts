/** A page's layout, drawn and listed. */
import { formatCount } from '../../../../core/figures';
import { rawPageSize } from '../../../../core/layout/layout';
import type { Layout, Range } from '../../../../core/layout/model';
import { bitLength, storedRanges } from '../../../../core/layout/ranges';
import { type Role, roleMap, ROLES, type Segment } from '../../../../core/layout/roles';
import { type Markup, markup, table } from './markup';

const LABELS: Readonly<Record<Role, string>> = {
  data: 'user data',
  protected: 'protected, not exported',
  user: 'user data without ECC',
  parity: 'parity',
  spare: 'spare',
  field: 'spare field',
  none: 'unused',
};

const [WIDTH, BAR_HEIGHT, ROW_HEIGHT] = [680, 22, 52];
const NARROWEST_LABELLED = 14;

/** As a config writes it: in bytes, and in bits where it starts or ends inside one. */
function describeRange({ start, end }: Range): string {
  return start % 8 === 0 && end % 8 === 0 ? `${start / 8}–${end / 8 - 1}` : `bits ${start}–${end - 1}`;
}

/** The bytes `[from, to)` across the whole width, so that the small OOB is as legible as the main area. */
function bar(layout: Layout, title: string, from: number, to: number, row: number): Markup {
  const x = (bit: number) => (WIDTH * (Math.min(Math.max(bit / 8, from), to) - from)) / (to - from);
  const top = row * ROW_HEIGHT + 14;
  const piece = (segment: Segment) => {
    const { role, codeword, fieldName } = segment;
    const [left, width] = [x(segment.start), x(segment.end) - x(segment.start)];
    if (width <= 0) return false;
    const number = codeword === undefined ? '' : `${codeword + 1}`;
    const owner = number && ` of codeword ${number}`;
    return markup`<rect class="role-${role}" x="${left.toFixed(2)}" y="${top}" width="${width.toFixed(2)}" height="${BAR_HEIGHT}"><title>${describeRange(segment)}: ${fieldName ?? LABELS[role]}${owner}</title></rect>
${width >= NARROWEST_LABELLED && markup`<text class="inside" x="${(left + width / 2).toFixed(1)}" y="${top + 15}">${number}</text>`}`;
  };
  const { marker } = layout;
  const mark =
    marker &&
    marker.offset >= from &&
    marker.offset < to &&
    markup`<path class="bad" d="M${x(marker.offset * 8 + 4).toFixed(1)} ${top + BAR_HEIGHT}l4 7h-8z"><title>Bad-block marker</title></path>`;
  return markup`<text y="${top - 4}">${title}: bytes ${from}–${to - 1}</text>${roleMap(layout).segments.map(piece)}${mark}`;
}

export function layoutChart(layout: Layout): Markup {
  const { name, geometry, codewords, marker, scrambler, swaps } = layout;
  const { pageSize, oobSize } = geometry;
  const present = new Set(roleMap(layout).segments.map(({ role }) => role));
  const legend = ROLES.filter((role) => present.has(role)).map(
    (role) =>
      markup`<li><svg viewBox="0 0 9 9" aria-hidden="true"><rect class="role-${role}" width="9" height="9"/></svg>${LABELS[role]}</li>`,
  );
  const remarks = [
    codewords.length > 0 && 'The numbers are those of the codewords.',
    marker && `▲ is the bad-block marker, at byte ${marker.offset}.`,
    scrambler && 'The page is scrambled.',
    ...swaps.map(([a, b]) => `Bytes ${a} and ${b} are swapped.`),
  ];
  const listed = (ranges: readonly Range[]) => ranges.map(describeRange).join(', ');
  const rows = table<(typeof codewords)[number]>(
    [
      { title: 'Codeword', cell: (codeword) => codewords.indexOf(codeword) + 1 },
      { title: 'Message', cell: ({ message }) => listed(storedRanges(message)) },
      { title: 'Parity', cell: ({ parity }) => listed(parity) },
      { title: 'Parity bits', numeric: true, cell: ({ parity }) => formatCount(bitLength(parity)) },
    ],
    codewords,
  );
  return markup`<h3>${name}</h3><figure>
<svg role="img" aria-label="The layout ${name}: the role of each byte of a page" viewBox="0 0 ${WIDTH} ${ROW_HEIGHT * (oobSize > 0 ? 2 : 1)}" font-size="10">
${bar(layout, 'Main area', 0, pageSize, 0)}${oobSize > 0 && bar(layout, 'OOB', pageSize, rawPageSize(geometry), 1)}
</svg>
<figcaption><ul class="legend">${legend}</ul>${remarks.filter(Boolean).join(' ')}</figcaption>
</figure>${codewords.length > 0 && rows}`;
}
