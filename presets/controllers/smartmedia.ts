/** The spare of Linux's `struct sm_oob` (sm_common.h), and the zones of its sm_ftl.c. */
import { markerAt } from '../bad-blocks';
import { linuxHamming } from '../codes';
import { defineController } from '../controller';
import { bytesAt, parityFrom } from '../parts';

const SPARE = { block_status: 5, lba_copy1: 6, ecc2: 8, lba_copy2: 11, ecc1: 13 };

export const smartmedia = defineController({
  name: 'smartmedia',
  title: 'SmartMedia and xD',
  summary:
    'Small pages with Hamming codes, and blocks that are put in the order of the numbers in their spare.',
  ecc: 'hamming/256',
  variants: { standard: 'cards of 4 MiB and more, of which those up to 8 MiB have 16 pages per block' },
  pageSizes: [512],
  basis: "Described by Linux's driver.",
  modes: () => [{ kind: 'hamming', strength: 1, step: 256, leastOob: 16 }],
  standing: 'described',
  layout({ chip, ecc }) {
    const field = (name: string, offset: number) => ({
      name,
      ranges: [bytesAt(chip.pageSize + offset, 2)],
      exported: false,
      padding: 0,
    });
    return {
      ...parityFrom(chip, ecc, SPARE.ecc1, 3, SPARE.ecc2 - SPARE.ecc1),
      code: linuxHamming(ecc.step, 'smartmedia'),
      parityMask: 'erased',
      marker: markerAt(chip, chip.pageSize + SPARE.block_status),
      // The field reads 00010nnn nnnnnnnp.
      spareFields: [
        { ...field('block', SPARE.lba_copy1), byteOrder: 'big-endian', mask: 0x7fe, shift: 1 },
        field('block_copy', SPARE.lba_copy2),
      ],
      blockNumber: {
        field: 'block',
        copy: 'block_copy',
        zoneSize: 1024,
        zoneNumbers: 1000,
        fixedMask: 0xf800,
        fixedBits: 0x1000,
        parityBit: 0,
      },
    };
  },
});
