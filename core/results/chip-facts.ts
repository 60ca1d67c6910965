import type { ChipIdentity } from '../formats/chip';
import { countOf, formatCount, formatSize } from '../figures';

const KINDS: Readonly<Record<ChipIdentity['kind'], string>> = {
  onfi: 'ONFI parameter page',
  jedec: 'JEDEC parameter page',
  'spi-nand': 'SPI NAND parameter page',
  'read-id': 'READ ID',
};

const CRCS: Readonly<Record<ChipIdentity['crc'], string>> = {
  valid: 'CRC valid',
  majority: 'CRC valid after a vote among the copies',
  unchecked: 'no CRC',
};

/** What a record tells, in words. */
export function chipFacts(chip: ChipIdentity): [label: string, fact: string][] {
  const { pagesize, oobsize, pagesPerBlock, blocks, ecc, revision } = chip;
  const facts = {
    Record: `${KINDS[chip.kind]}${revision ? `, revision ${revision}` : ''}, ${CRCS[chip.crc]}`,
    Manufacturer: chip.manufacturer,
    Model: chip.model,
    Page: pagesize && `${pagesize} + ${oobsize ?? 'unknown'} bytes`,
    Block: pagesPerBlock && `${pagesPerBlock} pages`,
    Blocks: blocks && formatCount(blocks),
    Capacity: pagesize && pagesPerBlock && blocks && formatSize(pagesize * pagesPerBlock * blocks),
    'Bus width': chip.busWidth && `${chip.busWidth} bits`,
    'Bits per cell': chip.bitsPerCell && String(chip.bitsPerCell),
    'ECC needed': ecc.strength && ecc.step && `${countOf(ecc.strength, 'bit')} in ${ecc.step} bytes`,
    'Timing modes': chip.timingModes.join(', '),
  };
  return Object.entries(facts).flatMap(([label, fact]) => (fact ? [[label, fact]] : []));
}
