import { updateCodeword } from '../../core/layout/edits/codewords';
import { rawPageSize } from '../../core/layout/layout';
import type { Layout, Range } from '../../core/layout/model';
import { bitLength } from '../../core/layout/ranges';
import { editRanges } from '../paint/followCode';
import { formatLength } from '../paint/rangeText';
import { useLayout } from '../state/selection';
import { Banner, Button } from '../ui';

/** The shortest parity that a codeword can have: that of a Hamming code. */
const FEWEST_BYTES = 3;

/** The first codeword's part of a parity range that is too long to be repeated for the rest of the page. */
function firstShare({ codewords, geometry }: Layout): { count: number; range: Range } | undefined {
  if (codewords.length !== 1 || codewords[0].parity.length !== 1) return undefined;
  const [{ message, parity }] = codewords;
  const [{ start, end }] = parity;
  const count = Math.round((geometry.pageSize * 8) / bitLength(message));
  const bytes = Math.round((end - start) / 8 / count);
  const hasRoom = start + count * (end - start) <= rawPageSize(geometry) * 8;
  if (count < 2 || bytes < FEWEST_BYTES || hasRoom) return undefined;
  return { count, range: { start, end: start + 8 * bytes } };
}

/** Offers to shorten a parity range that seems to hold the parity of all codewords, as a double-click paints it. */
export function SharedParity() {
  const share = firstShare(useLayout());
  if (!share) return null;
  const { count, range } = share;
  const shorten = () =>
    editRanges((layout) => updateCodeword(layout, 0, (codeword) => ({ ...codeword, parity: [range] })));
  return (
    <Banner
      tone="info"
      actions={
        <Button variant="primary" onClick={shorten}>
          Shorten
        </Button>
      }
    >
      This may be the parity of all {count} codewords.{' '}
      <strong>Keep its first {formatLength(bitLength([range]))}.</strong>
    </Banner>
  );
}
