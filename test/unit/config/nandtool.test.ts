import fc from 'fast-check';
import { parse } from 'smol-toml';
import { describe, expect, it } from 'vitest';
import { serializeConfig } from '../../../core/config';
import { Decoder } from '../../../core/ecc/decoder';
import { Encoder } from '../../../core/ecc/encoder';
import { hammingChecks } from '../../../core/codes/hamming';
import { makeLayout, outputPageSize, wholeChipConfig } from '../../../core/layout/layout';
import { fieldsOfTransaction } from '../../../core/config/etfs';
import { byteRange } from '../../../core/layout/ranges';
import { Random } from '../../../core/random';
import { LAYOUT } from './samples';

/** The layout that nandtool would act on: it knows its own keys only, and needs `pages_per_block`. */
function asNandtoolReads(text) {
  const file = parse(text);
  const table = file[file[file.partitions[0]].layout];
  if (table.pages_per_block === undefined) return 'stops';
  const ranges = (pairs) => pairs.map(([start, end]) => byteRange(start, end));
  const { t, poly } = file[table.ecc_algorithm];
  return makeLayout(
    { pageSize: table.pagesize, oobSize: table.oobsize, pagesPerBlock: table.pages_per_block },
    {
      code: { kind: 'bch', t, poly },
      codewords: table.ecc.map((parity, i) => ({
        message: ranges(table.ecc_protected_data[i]),
        parity: ranges(parity),
      })),
      user: ranges(table.user_data.flat()),
      messageOrder: table.ecc_protected_data_invert ? 'lsb' : 'msb',
      parityOrder: table.ecc_invert ? 'lsb' : 'msb',
      invertMessage: table.ecc_protected_data_reverse ?? false,
      invertParity: table.ecc_reverse ?? false,
      parityShift: table.left_shift_ecc_buf === 4 ? 4 : 0,
    },
  );
}

const saved = (fields, form = undefined) =>
  serializeConfig({ ...wholeChipConfig({ ...LAYOUT, ...fields }), form });
const [first, second] = LAYOUT.codewords;
const withFirst = (codeword) => ({ codewords: [{ ...first, ...codeword }, second] });
const key = { kind: 'table', bytes: Uint8Array.of(1), rowLength: 1 };
const spare = byteRange(1050, 1052);

describe('a saved layout in nandtool', () => {
  it('corrects to the same bytes in every bit order, inversion, shift and with the erased mask', () => {
    const rules = fc.record({
      messageOrder: fc.constantFrom('msb', 'lsb'),
      parityOrder: fc.constantFrom('msb', 'lsb'),
      invertMessage: fc.boolean(),
      invertParity: fc.boolean(),
      parityShift: fc.constantFrom(0, 4),
      parityMask: fc.constantFrom('none', 'erased'),
    });
    const data = new Random(3).bytes(outputPageSize(LAYOUT));
    fc.assert(
      fc.property(rules, (fields) => {
        const page = new Encoder({ ...LAYOUT, ...fields }).encode(data, 0);
        page[7] ^= 0x21;
        const decoder = new Decoder(asNandtoolReads(saved(fields)));
        decoder.decode(page, 0);
        expect(decoder.extract(page)).toEqual(data);
      }),
      { seed: 4 },
    );
  });

  it('is not stopped by what changes no exported byte', () => {
    const fields = {
      marker: { offset: 1024, width: 1, pages: [0], minOnes: 8 },
      spare: [spare],
      erasedThreshold: 4,
    };
    expect(asNandtoolReads(saved(fields))).toMatchObject({ codewords: LAYOUT.codewords });
  });

  it.each(
    Object.entries({
      Hamming: { code: { kind: 'hamming', step: 512, bits: hammingChecks(512) } },
      'Reed-Solomon': { code: { kind: 'rs', t: 2, poly: 0x409, dataOrder: '', slotOrder: '', packing: '' } },
      'm = 16': { code: { kind: 'bch', t: 3, poly: 0x1002d } },
      'a code of its own': withFirst({ code: LAYOUT.code }),
      'a range in bits': withFirst({ parity: [{ start: 8209, end: 8265 }] }),
      'a fill': withFirst({ message: [...first.message, { fill: 0, bytes: 2 }] }),
      'an empty range': withFirst({ message: [...first.message, byteRange(512, 512)] }),
      'overlapping codewords': withFirst({ message: [byteRange(0, 520)] }),
      'codewords of different lengths': {
        ...withFirst({ message: [byteRange(4, 512)] }),
        user: second.message,
      },
      'padded parity': withFirst({ parity: [byteRange(1026, 1034)] }),
      'no parity yet': withFirst({ parity: [] }),
      'no codeword yet': { codewords: [] },
      'the nibble order': { parityOrder: 'nibble' },
      'a mask': { parityMask: [1] },
      'a shift of 2': { parityShift: 2 },
      'shifted parity as user data': { parityShift: 4, user: first.parity },
      'unprotected user data': { user: [...LAYOUT.user, spare] },
      'an unprotected ETFS field': {
        spareFields: fieldsOfTransaction({ fid: spare, cluster: spare, nclusters: spare, sequence: spare }),
      },
      'an exported field': {
        spareFields: [{ name: 'tag', ranges: LAYOUT.user, exported: true, padding: 0 }],
      },
      'a swap': { swaps: [[0, 1024]] },
      'a scrambler': { scrambler: { key, streams: [LAYOUT.user], exempt: [], stage: 'before-ecc' } },
      'an erased threshold': { erasedThreshold: 20 },
      'bytes that the erased test ignores': { erasedIgnores: [byteRange(0, 2)] },
    }),
  )('stops it for %s', (_, fields) => {
    expect(asNandtoolReads(saved(fields))).toBe('stops');
  });

  it.each([{ skip: 16 }, { trailer: 16 }, { swap: 16 }])('stops it for the dump form %o', (form) => {
    expect(asNandtoolReads(saved({}, form))).toBe('stops');
  });
});
