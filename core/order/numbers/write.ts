/** Numbering the blocks of a chip that is written afresh. */
import { popCount } from '../../binary/bits';
import { InputError } from '../../errors';
import { rawPageSize } from '../../layout/layout';
import type { Layout } from '../../layout/model';
import type { BlockRange } from '../../volume';
import { numberFields } from './field';

/** The good block that each logical one is written to, in order, and the number that it gets. */
export function* numberedBlocks(
  layout: Layout,
  { firstBlock, blockCount }: BlockRange,
  bad: readonly number[],
) {
  const { rule, number: field } = numberFields(layout);
  const { first = 0, zoneSize = blockCount, zoneNumbers = rule.zoneSize ?? field.modulus - first } = rule;
  const end = firstBlock + blockCount;
  for (let zone = firstBlock; zone < end; zone += zoneSize) {
    for (let index = 0, block = zone; index < zoneNumbers; index++, block++) {
      while (bad.includes(block)) block++;
      if (block >= end) return;
      if (block >= zone + zoneSize)
        throw new InputError(
          `The zone from block ${zone} on has too few good blocks for its ${zoneNumbers} numbers.`,
        );
      yield { block, number: first + index };
    }
  }
}

/** Raw pages that are erased but for `number`, as the layout stores it. A version is 0. */
export function stampedPages(layout: Layout, pageCount: number, number: number): Uint8Array {
  const { rule, number: field, copies, version } = numberFields(layout);
  const { fixedMask = 0, fixedBits = 0, parityBit } = rule;
  let stored = ((field.storedFor(number) & ~fixedMask) | (fixedBits & fixedMask)) >>> 0;
  if (parityBit !== undefined && popCount(stored) % 2 === 1) stored = (stored ^ (1 << parityBit)) >>> 0;

  const page = new Uint8Array(rawPageSize(layout.geometry)).fill(0xff);
  for (const copy of copies) copy.write(page, stored);
  // It may share its bytes with the number.
  version?.write(page, (version.storedIn(page) & version.storedFor(0)) >>> 0);
  const pages = new Uint8Array(pageCount * page.length);
  for (let at = 0; at < pages.length; at += page.length) pages.set(page, at);
  return pages;
}
