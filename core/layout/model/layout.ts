import type { BitOrder } from '../../binary/bits';
import { CODE } from '../../codes/types';
import {
  choice,
  flag,
  integer,
  list,
  pair,
  record,
  text,
  within,
  type Described,
  type ValueOf,
} from '../../description';
import { LIMITS } from '../../limits';
import { BAD_BLOCK_TABLE, MARKER } from './bad-blocks';
import { BLOCK_NUMBER } from './block-number';
import { MESSAGE_PART, rangeList } from './range';
import { SCRAMBLER } from './scrambler';
import { SPARE_FIELD } from './spare-field';

export const GEOMETRY = record(
  { name: 'geometry', flat: true },
  {
    pageSize: {
      key: 'pagesize',
      type: integer('page size', 1, LIMITS.rawPageSize),
      example: '2048',
      about: 'Main bytes per page.',
    },
    oobSize: {
      key: 'oobsize',
      type: integer('OOB size', 0, LIMITS.rawPageSize),
      example: '64',
      about: 'OOB bytes per page.',
    },
    pagesPerBlock: {
      key: 'pages_per_block',
      alias: 'block_pages',
      type: integer('number of pages per block', 1, LIMITS.pagesPerBlock),
      example: '64',
      about: 'Pages per erase block. Written as block_pages, it makes nandtool stop.',
    },
  },
);

/** A file lists the messages, the parities and the codes of all codewords under a key each. */
export const CODEWORD = record(
  { name: 'codeword' },
  {
    message: {
      type: list(MESSAGE_PART),
      about: 'What its code protects, in the order it is fed to the encoder.',
    },
    parity: {
      type: rangeList('parity'),
      about: 'Where its parity lies, in order. Bits beyond what the code needs are padding.',
    },
    code: { type: CODE, optional: true, about: "A code in place of the layout's, as for spare bytes." },
  },
);

export type ParityMask = 'none' | 'erased' | readonly number[];

const PARITY_MASK: Described<ParityMask> = { kind: 'mask', words: ['none', 'erased'] };
const BIT_ORDER = { type: choice<BitOrder>('msb', 'lsb', 'nibble'), default: 'msb' };
const OFF = { type: flag(), default: false };
const SWAPPED_BYTE = integer("swapped byte's offset", 0, ({ rawPageSize }) => rawPageSize - 1);

/**
 * A page is read in this order: erased test on the stored bytes, descramble, gather each codeword, correct,
 * write back, swap, extract. Keys are written in the order of this list.
 */
export const LAYOUT = record(
  { name: 'layout', terse: true },
  {
    name: {
      key: 'layout_name',
      type: text(),
      derived: true,
      harmless: true,
      about: "Its name, where that cannot be the table's.",
    },
    geometry: { type: GEOMETRY, about: 'The sizes of pages and blocks.' },
    codewords: {
      type: list(CODEWORD, { bounds: within('number of codewords', 0, LIMITS.codewordsPerPage) }),
      default: [],
      about: 'The parts of a page that are corrected each on its own.',
    },
    user: {
      key: 'user_data',
      type: rangeList('user data'),
      example: '[[[0, 2048]]]',
      about: 'What a page exports, in order. It may hold bytes that no codeword protects.',
    },
    spare: {
      key: 'spare_data',
      type: rangeList('spare'),
      default: [],
      about: 'What an export with spare appends. If empty, every byte of the page that holds no user data.',
    },
    code: {
      key: 'ecc_algorithm',
      type: CODE,
      optional: true,
      about: 'The code. With false, codewords that have no code of their own are unchecked.',
    },
    messageOrder: { key: 'data_bit_order', ...BIT_ORDER, about: "The order of a message byte's bits." },
    parityOrder: { key: 'ecc_bit_order', ...BIT_ORDER, about: "The order of a parity byte's bits." },
    invertMessage: { key: 'data_inverted', ...OFF, about: 'The message is inverted before it is encoded.' },
    invertParity: { key: 'ecc_inverted', ...OFF, about: 'The parity is stored inverted.' },
    parityMask: {
      key: 'ecc_mask',
      type: PARITY_MASK,
      default: 'none',
      about:
        'XORed onto the parity bytes as stored. "erased" is whichever mask makes an all-FF codeword valid.',
    },
    parityShift: {
      key: 'ecc_shift',
      type: integer('parity shift', 0, 7),
      default: 0,
      about:
        'Padding bits before the parity. Parity that this pushes past the end of its ranges counts as lost.',
    },
    strict: {
      key: 'ecc_strict',
      type: flag({ lenient: true }),
      default: true,
      harmless: true,
      about: 'An uncorrectable codeword keeps a partition from being exported.',
    },
    erasedThreshold: {
      key: 'erased_threshold',
      type: integer('erased threshold', 0, LIMITS.erasedThreshold),
      optional: true,
      about: "The most zero bits that an erased codeword may have. The code's t if absent.",
    },
    erasedIgnores: {
      key: 'erased_ignores',
      type: rangeList('ignored'),
      default: [],
      about: 'Bytes that may be written in a codeword that is otherwise erased.',
    },
    swaps: {
      key: 'byte_swaps',
      type: list(pair(SWAPPED_BYTE, 'two byte offsets such as [0, 2048]'), { perRow: 4 }),
      default: [],
      about: 'Pairs of byte offsets that change places after correction.',
    },
    scrambler: { key: 'scrambler', type: SCRAMBLER, optional: true, about: 'How the pages were scrambled.' },
    marker: { key: 'bad_block_marker', type: MARKER, optional: true, about: 'How a bad block is marked.' },
    badBlockTable: {
      key: 'bad_block_table',
      type: BAD_BLOCK_TABLE,
      optional: true,
      about: 'Where to look for an on-flash table of bad blocks.',
    },
    spareFields: {
      key: 'spare_fields',
      type: list(SPARE_FIELD, { bounds: within('number of spare fields', 0, LIMITS.spareFields) }),
      default: [],
      about:
        'Named pieces of each corrected page. Those that are exported follow the user data in this order.',
    },
    blockNumber: {
      key: 'block_number',
      type: BLOCK_NUMBER,
      optional: true,
      about: "The spare fields by which a partition's blocks are put in order.",
    },
  },
);

export type Geometry = ValueOf<typeof GEOMETRY>;
export type Codeword = ValueOf<typeof CODEWORD>;
export type Layout = ValueOf<typeof LAYOUT>;
