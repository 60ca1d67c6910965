/** Sentences on a layout that the search found. */
import { describeCode } from '../codes/codes';
import { codeOf } from '../layout/layout';
import type { Layout, Range } from '../layout/model';
import { bitLength, isByteAligned, isFill } from '../layout/ranges';
import { countOf } from '../figures';
import { describeCoding } from './variants/codings';

const MOST_RANGES = 6;

export function listRanges(ranges: readonly Range[]): string {
  const shown = ranges
    .slice(0, MOST_RANGES)
    .map((range) =>
      isByteAligned(range) ? `[${range.start / 8}, ${range.end / 8})` : `bits [${range.start}, ${range.end})`,
    );
  return (
    shown.join(', ') + (ranges.length > MOST_RANGES ? ` and ${ranges.length - MOST_RANGES} more ranges` : '')
  );
}

export function titleOf({ code, codewords, geometry, scrambler }: Layout): string {
  const bytes = bitLength(codewords[codewords.length >> 1].message) >> 3;
  const inOob = codewords.every(({ parity }) => parity[0].start >= 8 * geometry.pageSize);
  const name = code ? describeCode(code) : 'A code';
  return `${name} over ${codewords.length} × ${bytes} bytes, parity ${inOob ? 'in the OOB' : 'inline'}${scrambler ? ', scrambled' : ''}`;
}

export function describeCodewords(layout: Layout): string[] {
  const { code, codewords } = layout;
  const describe = (index: number) => {
    const { message, parity } = codewords[index];
    const parts = message.map((part) =>
      isFill(part) ? countOf(part.bytes, 'constant byte') : listRanges([part]),
    );
    const own = codewords[index].code && codeOf(layout, codewords[index]);
    return `Codeword ${index + 1} protects ${parts.join(', ')}, with its parity at ${listRanges(parity)}${own ? ` and ${describeCode(own)}` : ''}.`;
  };
  return [
    ...(code ? [`The code is ${describeCode(code)} with ${describeCoding(layout)}.`] : []),
    ...[...new Set([0, codewords.length - 1])].map(describe),
  ];
}

export function describeMarker({ marker }: Layout): string {
  return marker
    ? `The bad-block marker is taken to be byte ${marker.offset}, where makers put it, since it reads FF in written pages.`
    : 'No bad-block marker can be named, so no block counts as bad.';
}
