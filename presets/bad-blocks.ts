/** The bad-block rules of presets, from the general ones. */
import * as rules from '../core/volume/bad-blocks/rules';
import { rawPageSize } from '../core/layout/layout';
import type { BadBlockMarker, Layout } from '../core/layout/model';
import { intersect } from '../core/layout/ranges';
import type { Chip } from './controller';
import { bytesAt } from './parts';

export function factoryMarker(chip: Chip): BadBlockMarker {
  return rules.factoryMarker(chip, chip.busWidth);
}

/** A marker that the controller keeps somewhere else than the factory does. */
export function markerAt(chip: Chip, offset: number, width = 1): BadBlockMarker {
  return { ...rules.factoryMarker(chip), offset, width };
}

/** The factory marker, and Linux's table if the page has room for its signature. */
export function linuxBadBlocks(
  chip: Chip,
  signedIn: 'spare' | 'data' = 'spare',
): Pick<Layout, 'marker' | 'badBlockTable'> {
  const table = rules.linuxTable(chip, signedIn);
  return {
    marker: factoryMarker(chip),
    badBlockTable: table.versionOffset < rawPageSize(chip) ? table : undefined,
  };
}

/** Whether the marker's bytes are free to read FF in every good block: in the page, and not data or parity. */
export function markerIsFree({ marker, geometry, swaps, user, codewords }: Layout): boolean {
  if (!marker || marker.offset + marker.width > rawPageSize(geometry)) return false;
  const stored = [bytesAt(marker.offset, marker.width)];
  const swap = swaps.find((pair) => pair.includes(marker.offset));
  const afterSwap = swap ? [bytesAt(swap[0] + swap[1] - marker.offset, marker.width)] : stored;
  const parity = codewords.flatMap((codeword) => codeword.parity);
  return intersect(afterSwap, user).length === 0 && intersect(stored, parity).length === 0;
}
