/** What a text capture lacks, or leaves open. */
import { countOf } from '../../figures';
import { formatHex } from '../../binary/hex';
import { kind } from '../kind';

const WARNING = { code: 'dump-form', severity: 'warning' } as const;

export const CAPTURE_KINDS = {
  'capture-gaps': kind<{ missingBytes: number }>({
    ...WARNING,
    say: ({ missingBytes }, { file }) =>
      `${file}: ${missingBytes} bytes are missing from the capture. They read as "<MISSING BYTES!>", nothing after ` +
      'them moves, and their codewords count as uncorrectable. Capture those pages again and append them to the file.',
  }),

  /** `message` is as the report lists it among the capture's problems. */
  'capture-line': kind<{ line: number; message: string }>({
    ...WARNING,
    say: ({ line, message }, { file }) => `${file}: Line ${line}: ${message}`,
  }),

  'capture-more-lines': kind<{ count: number }>({
    ...WARNING,
    say: ({ count }, { file }) =>
      `${file}: The capture has ${count} more such faults, which an export's report lists.`,
  }),

  'capture-start': kind<{ address: number }>({
    ...WARNING,
    say: ({ address }, { file }) =>
      `${file}: The capture starts at ${formatHex(address, 8)}. Partitions keep their places on the chip, so those ` +
      'before it are missing. An undivided chip counts from there.',
  }),

  'capture-misplaced': kind<{ address: number }>({
    code: 'dump-form',
    severity: 'fault',
    say: ({ address }, { option }) =>
      `The capture starts at ${formatHex(address, 8)}, but the partitions count from the start of the chip. ` +
      `Set ${option('start', formatHex(address))}.`,
  }),

  'capture-omitted-blocks': kind<{ count: number; address: number }>({
    code: 'dump-form',
    severity: 'note',
    say: ({ count, address }, { file }) =>
      `${file}: nanddump left out ${countOf(count, 'block')}, from ${formatHex(address, 8)} on, as it does with bad ` +
      'ones. Such a block counts as bad. To capture it too, add --bb=dumpbad.',
  }),

  'capture-closes-up': kind({
    ...WARNING,
    say: (_, { file }) =>
      `${file}: "mtd dump" leaves bad blocks out and numbers the pages without a gap, so after one the data lies a ` +
      'block early. If "mtd bad" lists any, capture each partition with a command of its own, or use "nand dump".',
  }),

  'capture-not-raw': kind({
    ...WARNING,
    say: (_, { file }) =>
      `${file}: The capture is of "mtd dump" without ".raw": the data is already corrected, and the OOB holds only ` +
      'the free bytes, so no parity can fit. Read it with strip_spare, or capture it with "mtd dump.raw.oob".',
  }),

  'capture-short-oob': kind<{ printed: number; oobSize: number }>({
    ...WARNING,
    say: ({ printed, oobSize }, { file }) =>
      `${file}: This "nand dump" prints only whole rows, so it shows ${printed} of each page's ${oobSize} OOB bytes. ` +
      'A codeword that needs the rest counts as uncorrectable. "mtd dump.raw.oob" prints them all.',
  }),

  listing: kind<{ form: string }>({
    code: 'dump-form',
    severity: 'note',
    say: ({ form }, { file }) => `${file} is text (${form}), and is read as the bytes that it shows.`,
  }),

  'listing-gaps': kind<{ missingBytes: number; line: number }>({
    ...WARNING,
    say: ({ missingBytes, line }, { file }) =>
      `${file}: ${missingBytes} bytes are missing from the listing, the first before line ${line}. They read as ` +
      '"<MISSING BYTES!>", nothing after them moves, and their codewords count as uncorrectable.',
  }),

  'capture-without-oob': kind({
    ...WARNING,
    say: (_, { file }) => `${file}: The capture has no OOB, so no ECC can check it.`,
  }),

  'capture-page-size-assumed': kind<{ pageSize: number }>({
    ...WARNING,
    say: ({ pageSize }, { file }) =>
      `${file}: Nothing shows the capture's page size, so ${pageSize} is assumed.`,
  }),
};
