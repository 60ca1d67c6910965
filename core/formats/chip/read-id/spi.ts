import { finding } from '../../../findings';
import { LARGE_PAGE } from './device-codes';
import { partsOf, startsWith } from './parts';
import { lengthOf, type Reading } from './reading';
import { SPI_FAMILIES } from './spi-parts';

const PARTS = Object.entries(SPI_FAMILIES)
  .flatMap(([manufacturer, families]) =>
    families.flatMap((family) => partsOf(family, { manufacturer, bitsPerCell: 1 })),
  )
  .sort((a, b) => b.id.length - a.id.length);

/** The longest ID that the bytes start with, or else the only one that they are the start of. */
function partWith(id: Uint8Array) {
  const longer = PARTS.filter((part) => startsWith(part.id, id));
  return PARTS.find((part) => startsWith(id, part.id)) ?? (longer.length === 1 ? longer[0] : undefined);
}

/** Some device codes are also a parallel chip's, whose ID then goes on for at least four bytes. */
export function readSpiPart(id: Uint8Array): Reading | undefined {
  const part = partWith(id);
  if (!part) return undefined;
  if (LARGE_PAGE.has(id[1])) {
    if (id.length === 2)
      return { findings: [finding('id-spi-or-parallel', { model: part.reading.model ?? '' })] };
    if (part.id.length === 2 && lengthOf(id) >= 4) return undefined;
  }
  return { ...part.reading, findings: [finding('id-spi-nand', {})] };
}
