import { describe, expect, it } from 'vitest';
import { assertComplete, checkConfig, checkLayout } from '../../../core/layout/check';
import { wholeChipConfig } from '../../../core/layout/layout';
import { byteRange } from '../../../core/layout/ranges';
import { plainLayout } from '../../support/layouts';

const BCH8 = { kind: 'bch', t: 8, poly: 0x201b };
const GOOD = plainLayout(BCH8);
const withFirst = (fields) => ({ codewords: GOOD.codewords.with(0, { ...GOOD.codewords[0], ...fields }) });

describe('checking a layout', () => {
  it('finds nothing in a sound one', () => {
    expect(checkLayout(GOOD)).toEqual([]);
  });

  it.each([
    ['error', 'outside the page', { user: [byteRange(0, 2113)] }],
    ['error', 'ends before it starts', withFirst({ parity: [byteRange(2060, 13)] })],
    ['error', 'not primitive', { code: { ...BCH8, poly: 0x201d } }],
    ['error', 'from 1 to 128', { code: { ...BCH8, t: 129 } }],
    ['error', 'no room for data', { code: { kind: 'bch', t: 16, poly: 0x25 } }],
    ['error', 'exactly once', { code: { kind: 'hamming', step: 512, bits: ['s0', 'c0'] } }],
    ['error', 'page size is 1000000000', { geometry: { ...GOOD.geometry, pageSize: 1e9 } }],
    ['error', 'number of codewords', { codewords: Array(257).fill(GOOD.codewords[0]) }],
    ['incomplete', 'BCH-8 needs 13 parity bytes; 12 painted', withFirst({ parity: [byteRange(2060, 2072)] })],
    ['incomplete', 'protects at most 1010 bytes', withFirst({ message: [byteRange(0, 1024)] })],
    ['incomplete', 'nothing to export', { user: [] }],
    ['warning', 'overlap by 1 byte', withFirst({ message: [byteRange(0, 513)] })],
    ['warning', 'pushes 4 bits', { parityShift: 4 }],
    ['warning', 'parity but no code', { code: undefined }],
  ])('%s: %s', (severity, text, fields) => {
    expect(checkLayout({ ...GOOD, ...fields })[0]).toMatchObject({
      severity,
      message: expect.stringContaining(text),
    });
  });
});

describe('checking a config', () => {
  const config = wholeChipConfig(GOOD);
  const [partition] = config.partitions;

  it.each([
    ['which is missing', [{ ...partition, layout: 'other' }]],
    ['ends at block 3 but starts at 4', [{ ...partition, startBlock: 4, endBlock: 3 }]],
    ['Two partitions', [partition, partition]],
    ['no partition', []],
  ])('refuses: %s', (text, partitions) => {
    expect(() => assertComplete({ ...config, partitions })).toThrow(text);
  });

  it('lets an unused layout stay half-painted', () => {
    expect(checkConfig({ ...config, layouts: [GOOD, { ...GOOD, name: 'draft', user: [] }] })).toEqual([]);
  });
});
