/** What a text capture lacks, or leaves open. */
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
      `${file}: The capture starts at ${formatHex(address, 8)}. Pages and blocks count from there.`,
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
