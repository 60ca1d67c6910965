import { MAKER } from '../makers';
import { SMALL_PAGE_X16, SMALL_PAGE_X8 } from './device-codes';
import { KiB, MiB, organisation, type Reading } from './reading';

const PAGE = 512;

/** The others came later. From them, the same device codes mean SPI NAND or chips with large pages. */
const SMALL_PAGE_MAKERS: readonly number[] = [
  MAKER.amd,
  MAKER.fujitsu,
  MAKER.renesas,
  MAKER.st,
  MAKER.sandisk,
  MAKER.national,
  MAKER.toshiba,
  MAKER.hynix,
  MAKER.samsung,
];

function blockSizeOf(id: Uint8Array, chipSize: number): number {
  // Spansion's ORNAND has the same device codes, a fifth byte, and far larger blocks.
  const isOrnand =
    id[0] === MAKER.amd && id.length > 4 && id[4] !== 0 && id.subarray(5).every((byte) => !byte);
  if (isOrnand) return (128 * KiB) << (2 * (id[3] & 3));
  return chipSize <= 8 * MiB ? 8 * KiB : 16 * KiB;
}

/** For these chips the device code tells everything. */
export function readSmallPage(id: Uint8Array): Reading | undefined {
  const [maker, device] = id;
  const chipSize = SMALL_PAGE_X8.get(device) ?? SMALL_PAGE_X16.get(device);
  if (!chipSize || !SMALL_PAGE_MAKERS.includes(maker)) return undefined;
  return {
    ...organisation(chipSize, blockSizeOf(id, chipSize), PAGE),
    oobsize: 16,
    bitsPerCell: 1,
    busWidth: SMALL_PAGE_X8.has(device) ? 8 : 16,
  };
}
