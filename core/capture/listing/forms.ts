/**
 * The ways in which tools print a file, or memory, as text.
 *
 *   addressed   00000010: 0853 4105 …  .SA.     xxd, hexdump, od, U-Boot's md, PowerShell's Format-Hex
 *   records     :10001000085341…  S113001008…   Intel HEX, Motorola S-records
 *   bare        08534105…  0x08, 0x53, …        xxd -p, xxd -i, base64
 */
import { addressedForm } from './addressed';
import { bareForm } from './bare';
import { recordForm } from './records';
import type { ListingForm } from './types';

/** The form that some lines from the start of a text are in. */
export function listingForm(lines: readonly string[]): ListingForm | undefined {
  return recordForm(lines) ?? addressedForm(lines) ?? bareForm(lines);
}
