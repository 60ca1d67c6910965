/** Whether a table is for the chip that was dumped, or for another flash on its board. */
import type { Sighting } from '../model/table';

const NAND = /nand/i;
const NOT_NAND = /nor(?![a-z])|physmap|cfi|m25p|mmc|eeprom/i;
/** Linux names an SPI NAND after its bus address, just as it does a NOR chip. */
const EITHER = /spi|sfc/i;

/** A name that could be either counts as the NAND's, unless the same place has a table that fits it better. */
export function isForOtherChip({ device = '', place }: Sighting, all: readonly Sighting[]): boolean {
  if (NAND.test(device)) return false;
  if (NOT_NAND.test(device)) return true;
  const fitsBetter = ({ device: rival = '', place: { offset } }: Sighting) =>
    offset === place.offset && (NAND.test(rival) || !(NOT_NAND.test(rival) || EITHER.test(rival)));
  return EITHER.test(device) && all.some(fitsBetter);
}
