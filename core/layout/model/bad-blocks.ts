import { choice, integer, list, record, text, within, type ValueOf } from '../../description';
import { LIMITS } from '../../limits';

/** A block is bad if, on one of `pages`, one of the marker's stored bytes has fewer than `minOnes` 1 bits. */
export const MARKER = record(
  { name: 'marker' },
  {
    offset: {
      key: 'offset',
      type: integer("marker's offset", 0, ({ rawPageSize, own }) => Math.max(0, rawPageSize - own.width)),
      example: '2048',
      about: 'Its first byte in the raw page.',
    },
    width: {
      key: 'width',
      type: integer("marker's width", 1, ({ rawPageSize }) => rawPageSize),
      default: 1,
      about: 'Its length in bytes.',
    },
    pages: {
      key: 'pages',
      type: list(
        integer(
          "marker's page",
          ({ pagesPerBlock }) => -pagesPerBlock,
          ({ pagesPerBlock }) => pagesPerBlock - 1,
        ),
        { bounds: within('number of pages with a marker', 1, LIMITS.pagesPerBlock) },
      ),
      default: [0],
      about: 'The pages of a block that carry it. -1 is the last.',
    },
    minOnes: {
      key: 'min_ones',
      type: integer("least number of 1 bits in a good block's marker", 1, 8),
      default: 8,
      about: "The fewest 1 bits in a good block's marker byte.",
    },
  },
);

const SIGNATURE = text(within("signature's length", 1, 64));
const offsetOf = (what: string) => integer(`${what}'s offset`, 0, ({ rawPageSize }) => rawPageSize - 1);

/** Where to look for an on-flash table of two bits per block. It counts only if it is found. */
export const BAD_BLOCK_TABLE = record(
  { name: 'badBlockTable', nameTable: () => 'bbt' },
  {
    mainSignature: {
      key: 'main_signature',
      type: SIGNATURE,
      example: '"Bbt0"',
      about: 'Marks the main copy.',
    },
    mirrorSignature: {
      key: 'mirror_signature',
      type: SIGNATURE,
      example: '"1tbB"',
      about: 'Marks the mirror.',
    },
    signatureIn: {
      key: 'signature_in',
      type: choice('page', 'data'),
      default: 'page',
      about: 'Whether the signature and the version lie in the corrected raw page, or in its user data.',
    },
    signatureOffset: {
      key: 'signature_offset',
      type: offsetOf('signature'),
      example: '2056',
      about: 'Where the signature is looked for first.',
    },
    versionOffset: {
      key: 'version_offset',
      type: offsetOf('version'),
      example: '2060',
      about: 'Where the version byte lies.',
    },
    tableOffset: {
      key: 'table_offset',
      type: offsetOf('table'),
      default: 0,
      about: "Where the table starts in the block's user data.",
    },
    blocks: {
      key: 'reserved_blocks',
      type: integer('number of reserved blocks', 1, 1024),
      default: 4,
      about: 'How many blocks at the end of each die are set aside for it.',
    },
  },
);

export type BadBlockMarker = ValueOf<typeof MARKER>;
export type BadBlockTable = ValueOf<typeof BAD_BLOCK_TABLE>;
