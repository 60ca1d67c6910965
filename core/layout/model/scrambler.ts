import {
  bitPattern,
  choice,
  flag,
  integer,
  list,
  record,
  text,
  variants,
  within,
  type Bound,
  type Described,
  type ValueOf,
} from '../../description';
import { LIMITS } from '../../limits';
import { rangeList } from './range';

const FULL_REGISTER: Bound = ({ own }) => 2 ** own.width - 1;

/**
 * A shift register. One step shifts it right and sets its top bit to the parity of `state & taps`. After `warmUp`
 * steps, each key byte is its low 8 bits, followed by `stepsPerByte` steps.
 */
const LFSR_KEY = record(
  { name: 'lfsr' },
  {
    width: {
      key: 'width',
      type: integer("shift register's width", 8, 32),
      example: '15',
      about: "The register's bits.",
    },
    taps: {
      key: 'taps',
      type: bitPattern('tap mask', 1, FULL_REGISTER),
      example: '0x3',
      about: 'The bits whose parity becomes the top bit after a shift to the right.',
    },
    warmUp: {
      key: 'warm_up',
      type: integer('number of warm-up steps', 0, 4096),
      default: 0,
      about: 'Steps before the first key byte.',
    },
    stepsPerByte: {
      key: 'steps_per_byte',
      type: integer('number of steps per byte', 1, 32),
      default: 8,
      about: 'Steps after each key byte.',
    },
    reverseBits: {
      key: 'reverse_bits',
      type: flag(),
      default: false,
      about: 'Reverses the bits of each key byte.',
    },
    seeds: {
      key: 'seeds',
      type: list(bitPattern('seed', 0, FULL_REGISTER), {
        bounds: within('number of seeds', 1, LIMITS.pagesPerBlock),
        perRow: 8,
      }),
      example: '[0x4A80]',
      about: 'Page p of the dump starts from seed p modulo their number.',
    },
  },
);

const KEY_BYTES: Described<Uint8Array> = { kind: 'bytes', most: LIMITS.scramblerKeyBytes };

const TABLE_KEY = record(
  { name: 'xor' },
  {
    bytes: { key: 'key', type: KEY_BYTES, derived: true, about: 'The key, unless a file holds it.' },
    file: {
      key: 'key_file',
      type: text(),
      optional: true,
      about: "The key's file, named relative to the config.",
    },
    rowLength: {
      key: 'row_length',
      type: integer('row length'),
      derived: true,
      about: 'Page p of the dump uses row p modulo the number of rows, repeated as far as needed.',
    },
  },
);

/** Erased codewords are never scrambled. All ranges here are whole bytes. */
export const SCRAMBLER = record(
  { name: 'scrambler', nameTable: () => 'scrambler' },
  {
    key: {
      type: variants({ name: 'key', flat: true }, { lfsr: LFSR_KEY, table: TABLE_KEY }),
      about: 'Where the key bytes come from.',
    },
    stage: {
      key: 'stage',
      type: choice('before-ecc', 'after-ecc'),
      example: '"after-ecc"',
      about: 'When the writer scrambled. With "after-ecc", a reader descrambles first and corrects second.',
    },
    streams: {
      key: 'streams',
      type: list(rangeList("scrambler's")),
      example: '[[[0, 2112]]]',
      about: 'The key restarts for each stream and runs through its ranges in order.',
    },
    exempt: {
      key: 'exempt',
      type: rangeList('exempt'),
      default: [],
      about: 'Bytes that use up key but are stored plain.',
    },
  },
);

export type Scrambler = ValueOf<typeof SCRAMBLER>;
export type LfsrKey = Extract<Scrambler['key'], { kind: 'lfsr' }>;
export type TableKey = Extract<Scrambler['key'], { kind: 'table' }>;
