import { rawPageSize } from '../layout/layout';
import type { Codeword, Layout, Range } from '../layout/model';
import { storedRanges, subtract } from '../layout/ranges';
import { setBits } from '../binary/bits';

/** A raw page with a 1 in each bit that a codeword's message or parity is stored in, apart from `holes`. */
export function codewordMask(
  layout: Layout,
  { message, parity }: Codeword,
  holes: readonly Range[] = [],
): Uint8Array {
  const mask = new Uint8Array(rawPageSize(layout.geometry));
  for (const { start, end } of subtract(storedRanges(message), holes))
    setBits(mask, start, end, layout.messageOrder);
  for (const { start, end } of subtract(parity, holes)) setBits(mask, start, end, layout.parityOrder);
  return mask;
}
