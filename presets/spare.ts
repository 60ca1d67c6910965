/** What the spare bytes of sampled pages say before anything is decoded. */
import { popCount } from '../core/binary/bits';
import type { SamplePage } from '../core/detect/evidence';
import { offsetsIn } from '../core/detect/variants/columns';
import type { Geometry, Layout } from '../core/layout/model';
import { sequence } from './parts';

/** The spare sizes that drivers know chips by. */
const USUAL_SPARES = [16, 64, 128, 218, 224, 256, 436, 448, 640];
const LEAST_SPARE_SHARE = 1 / 32;
/** Bad blocks may hold written pages too. */
const BLANK_SHARE = 0.8;
/** Parity takes another value in nearly every page, and tags far fewer. */
const PARITY_VARIETY = 0.6;

/** The spare sizes that a driver may take this chip to have, smallest first. */
export function smallerSpares({ pageSize, oobSize }: Geometry): number[] {
  return USUAL_SPARES.filter((size) => size < oobSize && size >= pageSize * LEAST_SPARE_SHARE);
}

/** How many spare bytes come before those that no page has written. */
export function writtenSpare({ pageSize, oobSize }: Geometry, pages: readonly SamplePage[]): number {
  const isBlank = (offset: number) =>
    pages.filter(({ bytes }) => popCount(bytes[pageSize + offset]) >= 7).length >= BLANK_SHARE * pages.length;
  return sequence(0, oobSize - 1).findLastIndex((offset) => !isBlank(offset)) + 1;
}

/** For a layout without a code: how many of its free bytes look like parity, and how many of the others do not. */
export function spareMisfit({ geometry, spare }: Layout, pages: readonly SamplePage[]): number {
  const free = new Set(offsetsIn(spare));
  const looksLikeParity = (offset: number) =>
    new Set(pages.map(({ bytes }) => bytes[offset])).size > Math.max(2, PARITY_VARIETY * pages.length);
  return sequence(geometry.pageSize, geometry.pageSize + geometry.oobSize - 1).filter(
    (offset) => looksLikeParity(offset) === free.has(offset),
  ).length;
}
