import { factoryMarker, linuxTable } from '../../volume/bad-blocks/rules';
import { rawPageSize } from '../../layout/layout';
import type { Layout } from '../../layout/model';
import { byteRange, intersect } from '../../layout/ranges';
import type { SamplePage } from '../evidence';

/** Bad blocks may hold written pages too. */
const ERASED_SHARE = 0.9;

/** Names the factory's marker if its byte holds neither data nor parity, and reads FF in written pages. */
export function withBadBlockRules(layout: Layout, pages: readonly SamplePage[]): Layout {
  const { geometry, codewords, user, swaps } = layout;
  const parity = codewords.flatMap((codeword) => codeword.parity);
  const marker = ([8, 16] as const)
    .map((busWidth) => factoryMarker(geometry, busWidth))
    .find(({ offset, width }) => {
      const taken = swaps.flat().includes(offset) ? parity : [...parity, ...user];
      const isErased = ({ bytes }: SamplePage) =>
        bytes.subarray(offset, offset + width).every((byte) => byte === 0xff);
      return (
        offset + width <= rawPageSize(geometry) &&
        intersect([byteRange(offset, offset + width)], taken).length === 0 &&
        pages.filter(isErased).length >= ERASED_SHARE * pages.length
      );
    });
  if (!marker) return layout;
  // The table counts only where it is found, so naming it does no harm.
  const signature = byteRange(geometry.pageSize + 8, geometry.pageSize + 12);
  const isRoomy =
    signature.end < 8 * rawPageSize(geometry) && intersect([signature], [...parity, ...user]).length === 0;
  return { ...layout, marker, badBlockTable: linuxTable(geometry, isRoomy ? 'spare' : 'data') };
}
