/** The error-correcting codes, as plain data. A code knows nothing of pages. */
import {
  bitPattern,
  choice,
  flag,
  integer,
  record,
  variants,
  type Described,
  type ValueOf,
} from '../description';
import { LIMITS } from '../limits';

const POLYNOMIAL = {
  key: 'poly',
  type: bitPattern('polynomial'),
  about: "The field's primitive polynomial, with its top bit. Its degree is m.",
} as const;

/** Binary BCH. The first message bit has the highest degree. */
const BCH = record(
  { name: 'bch' },
  {
    t: {
      key: 't',
      type: integer('strength t', 1, LIMITS.bchStrength),
      example: '4',
      about: 'Bits corrected per codeword.',
    },
    poly: { ...POLYNOMIAL, example: '0x201B' },
  },
);

const DEGREE_ORDER = { type: choice('highest-first', 'lowest-first'), default: 'highest-first' };

/** Reed-Solomon with 2t parity symbols of m bits (8 to 16). Each message byte is one symbol, unless it is packed. */
const REED_SOLOMON = record(
  { name: 'rs' },
  {
    t: {
      key: 't',
      type: integer('strength t', 1, LIMITS.reedSolomonStrength),
      example: '4',
      about: 'Symbols corrected per codeword.',
    },
    poly: { ...POLYNOMIAL, example: '0x409' },
    firstRoot: {
      key: 'first_root',
      type: integer('first root'),
      default: 1,
      about: "The generator's roots are the 2t powers of α from this one on.",
    },
    dataOrder: {
      key: 'data_order',
      ...DEGREE_ORDER,
      about: 'Which end of the message has the highest degree.',
    },
    slotOrder: {
      key: 'slot_order',
      ...DEGREE_ORDER,
      about: 'Which end of the parity symbols has the highest degree.',
    },
    packing: {
      key: 'packing',
      type: choice('little-endian', 'big-endian'),
      default: 'little-endian',
      about:
        'The parity bytes form one number: the first symbol is its lowest m bits, or for big-endian its highest.',
    },
    packedData: {
      key: 'packed_data',
      type: flag(),
      optional: true,
      about: 'The message is cut into m-bit symbols as the parity is. Zero bits fill the last.',
    },
  },
);

/**
 * What one stored Hamming bit holds. Message bit k (0 is the least significant) of byte b has the address
 * 8b + k. `s3` is the parity of the bits whose address has bit 3 set, `c3` of those where it is clear, and
 * `-` is padding.
 */
export type HammingBit = `s${number}` | `c${number}` | '-';

const HAMMING_BITS: Described<readonly HammingBit[]> = {
  kind: 'words',
  pattern: /[sc]\d{1,2}|-/,
  advice: 'Each bit is s0 to s15, c0 to c15, or - for padding.',
};

/** Corrects one flip and detects two. */
const HAMMING = record(
  { name: 'hamming' },
  {
    step: {
      key: 'step',
      type: integer('Hamming step'),
      example: '256',
      about: 'The most bytes that a codeword protects: a power of two.',
    },
    bits: {
      key: 'bits',
      type: HAMMING_BITS,
      example: '"s10 c10 s9 c9 …"',
      about: 'The parity bits in stored order, so under "msb" from bit 7 of the first byte.',
    },
  },
);

export const CODE = variants(
  {
    name: 'code',
    usual: 'bch',
    nameTable: ({ kind, t, step }: { kind: string; t?: number; step?: number }) => `${kind}${t ?? step}`,
  },
  { bch: BCH, rs: REED_SOLOMON, hamming: HAMMING },
);

export type Code = ValueOf<typeof CODE>;
export type BchCode = Extract<Code, { kind: 'bch' }>;
export type ReedSolomonCode = Extract<Code, { kind: 'rs' }>;
export type HammingCode = Extract<Code, { kind: 'hamming' }>;
