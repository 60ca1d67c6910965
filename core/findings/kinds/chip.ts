/** What is missing or doubtful in a chip's parameter page or READ ID. */
import { formatHex } from '../../binary/hex';
import { kind } from '../kind';

const ABOUT_THE_CHIP = { severity: 'note', code: 'chip' } as const;
const saying = (sentence: string) => kind({ ...ABOUT_THE_CHIP, say: () => sentence });

export const CHIP_KINDS = {
  'parameters-cut': kind<{ standard: string; bytes: number; pageBytes: number }>({
    ...ABOUT_THE_CHIP,
    say: ({ standard, bytes, pageBytes }) =>
      `The ${standard} parameter page has only ${bytes} of its ${pageBytes} bytes, so no CRC vouches for these values.`,
  }),
  'parameters-later-copy': kind<{ copy: number }>({
    ...ABOUT_THE_CHIP,
    say: ({ copy }) => `Copy ${copy} is used, since the CRC fails before it.`,
  }),
  'parameters-voted': saying('Every copy is damaged. Their bitwise majority passes the CRC.'),
  'parameters-crc-swapped': saying('The CRC holds, but is stored with its bytes swapped.'),
  'parameters-crc-blank': saying('The CRC field is blank, so nothing vouches for these values.'),
  'parameters-no-ecc': saying('The chip asks no ECC of its host. It probably corrects on the die.'),
  'parameters-no-extended-page': kind<{ start: number }>({
    ...ABOUT_THE_CHIP,
    say: ({ start }) =>
      `The ECC that the chip needs is in its extended page, from byte ${start} on, which is missing or damaged.`,
  }),
  'id-unknown-maker': kind<{ maker: number }>({
    ...ABOUT_THE_CHIP,
    say: ({ maker }) => `The maker ${formatHex(maker, 2)} is not known.`,
  }),
  'id-unknown-device': kind<{ device: number }>({
    ...ABOUT_THE_CHIP,
    say: ({ device }) =>
      `The device code ${formatHex(device, 2)} does not tell the geometry. Read the parameter page.`,
  }),
  'id-too-short': kind<{ needed: number }>({
    ...ABOUT_THE_CHIP,
    say: ({ needed }) =>
      `The geometry of such a chip takes ${needed} bytes of its ID. Give all that it answers.`,
  }),
  'id-common-rules': saying(
    'Newer parts often have a larger OOB than their ID can say. Prefer the parameter page or the data sheet.',
  ),
  'id-unknown-spare': saying(
    'This ID does not settle the OOB size. Read the parameter page or the data sheet.',
  ),
  'id-own-rules': saying(
    "This maker's MLC and TLC parts encode their sizes by rules that are not known. Read the parameter page or " +
      'the data sheet.',
  ),
  'id-on-die-ecc': saying('This chip corrects its pages by itself, and keeps the parity out of sight.'),
  'id-spi-nand': saying(
    "This is SPI NAND. With the chip's own ECC switched off, a programmer may read a larger OOB than Linux lists.",
  ),
  'id-spi-or-parallel': kind<{ model: string }>({
    ...ABOUT_THE_CHIP,
    say: ({ model }) =>
      `These two bytes mean either the SPI NAND ${model} or a parallel chip. Give four or more to tell which.`,
  }),
};
