/** Configs that use every field of the model, half-painted ones among them. */
import fc from 'fast-check';
import { hammingChecks } from '../../../core/codes/hamming';
import { fieldsOfTransaction } from '../../../core/config/etfs';
import { byteRange } from '../../../core/layout/ranges';

const RAW_PAGE = 528;
const upTo = (max) => fc.integer({ min: 0, max });
const few = (item, maxLength = 3) => fc.array(item, { maxLength });
const sorted = (max) => fc.tuple(upTo(max), upTo(max)).map((ends) => ends.sort((a, b) => a - b));
const degreeOrder = fc.constantFrom('highest-first', 'lowest-first');
const bitOrder = fc.constantFrom('msb', 'lsb', 'nibble');

const bytes = sorted(RAW_PAGE).map(([start, end]) => byteRange(start, end));
const shortBytes = upTo(RAW_PAGE - 8).map((start) => byteRange(start, start + 8));
const range = fc.oneof(
  { weight: 4, arbitrary: bytes },
  sorted(RAW_PAGE * 8).map(([start, end]) => ({ start, end })),
);

/** Fields that are absent rather than undefined, as the parser leaves them. */
const record = (required, optional = {}) =>
  fc.record({ ...required, ...optional }, { requiredKeys: Object.keys(required), noNullPrototype: true });

const code = fc.oneof(
  record({ kind: fc.constant('bch'), t: fc.constantFrom(4, 8), poly: fc.constantFrom(0x201b, 0x4443) }),
  record({
    kind: fc.constant('rs'),
    t: fc.constant(4),
    poly: fc.constant(0x409),
    firstRoot: upTo(2),
    dataOrder: degreeOrder,
    slotOrder: degreeOrder,
    packing: fc.constantFrom('little-endian', 'big-endian'),
  }),
  fc.constantFrom(256, 512).map((step) => ({ kind: 'hamming', step, bits: [...hammingChecks(step), '-'] })),
);

export const KEY_FILES = {
  'key.bin': Uint8Array.of(1, 2, 3, 4),
  'keys/é "2".bin': new Uint8Array(8).fill(7),
};

const key = fc.oneof(
  record({
    kind: fc.constant('lfsr'),
    width: fc.constant(15),
    taps: fc.integer({ min: 1, max: 0x7fff }),
    warmUp: upTo(15),
    stepsPerByte: fc.constantFrom(1, 8),
    reverseBits: fc.boolean(),
    seeds: fc.array(upTo(0x7fff), { minLength: 1, maxLength: 20, size: 'max' }),
  }),
  fc
    .uint8Array({ minLength: 1, maxLength: 80, size: 'max' })
    .map((bytes) => ({ kind: 'table', bytes, rowLength: 1 })),
  fc
    .constantFrom(...Object.entries(KEY_FILES))
    .map(([file, bytes]) => ({ kind: 'table', bytes, rowLength: 2, file })),
);

const name = fc.oneof(
  fc.constantFrom(
    ...[
      'boot',
      'BOOT',
      'partitions',
      'layouts',
      'dump_skip',
      'bch4',
      'scrambler',
      '__proto__',
      'constructor',
    ],
    ...[
      '0',
      '17',
      'a.b',
      '0:SBL',
      '../x',
      'système',
      'my part',
      ' ',
      '"',
      '\\',
      '#',
      '@int 1',
      'a\nb',
      '\x1b[2J',
    ],
  ),
  fc.string({ unit: 'binary', minLength: 1, maxLength: 4 }),
);

const transaction = fc.oneof(
  fc.constant([]),
  record({ fid: shortBytes, cluster: shortBytes, nclusters: shortBytes, sequence: shortBytes }).map(
    fieldsOfTransaction,
  ),
);

const ownFields = fc.uniqueArray(
  record({ name, ranges: few(range), exported: fc.boolean(), padding: upTo(2) }),
  {
    maxLength: 2,
    selector: ({ name }) => name,
  },
);

const layout = record(
  {
    name,
    geometry: fc.constantFrom(16, 32).map((pagesPerBlock) => ({ pageSize: 512, oobSize: 16, pagesPerBlock })),
    codewords: few(
      record(
        {
          message: few(
            fc.oneof({ weight: 5, arbitrary: range }, record({ fill: upTo(255), bytes: upTo(30) })),
          ),
          parity: few(range),
        },
        { code },
      ),
    ),
    messageOrder: bitOrder,
    parityOrder: bitOrder,
    invertMessage: fc.boolean(),
    invertParity: fc.boolean(),
    parityShift: upTo(7),
    parityMask: fc.oneof(
      fc.constantFrom('none', 'erased'),
      fc.array(upTo(255), { maxLength: 50, size: 'max' }),
    ),
    user: few(range),
    spare: few(shortBytes),
    swaps: few(fc.tuple(upTo(RAW_PAGE - 1), upTo(RAW_PAGE - 1))),
    erasedIgnores: few(shortBytes),
    strict: fc.boolean(),
    spareFields: fc.tuple(transaction, ownFields).map((fields) => fields.flat()),
  },
  {
    code,
    erasedThreshold: upTo(20),
    scrambler: record({
      key,
      streams: few(few(shortBytes)),
      exempt: few(shortBytes),
      stage: fc.constantFrom('before-ecc', 'after-ecc'),
    }),
    marker: record({
      offset: upTo(520),
      width: fc.constantFrom(1, 2),
      pages: fc.constantFrom([0], [0, 1, -1]),
      minOnes: fc.constantFrom(7, 8),
    }),
    badBlockTable: record({
      mainSignature: fc.constantFrom('Bbt0', '\0\xff"'),
      mirrorSignature: fc.constant('1tbB'),
      signatureIn: fc.constantFrom('page', 'data'),
      signatureOffset: upTo(520),
      versionOffset: upTo(520),
      tableOffset: upTo(5),
      blocks: fc.constantFrom(4, 8),
    }),
  },
);

const named = (item, minLength) =>
  fc.uniqueArray(item, { minLength, maxLength: 3, selector: ({ name }) => name });

export const configs = named(layout, 1).chain((layouts) =>
  record(
    {
      layouts: fc.constant(layouts),
      partitions: named(
        record({
          name,
          startBlock: upTo(9),
          endBlock: fc.constantFrom(-1, 9, 4095),
          layout: fc.constantFrom(...layouts.map(({ name }) => name)),
        }),
        0,
      ),
    },
    {
      form: record({ skip: upTo(2 ** 31 - 1) }, { trailer: upTo(99), swap: fc.constantFrom(16, 32) }),
      blockOverrides: record({
        bad: fc.array(upTo(999), { minLength: 1, maxLength: 30 }),
        good: few(upTo(9)),
      }),
    },
  ),
);
