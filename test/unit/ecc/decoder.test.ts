import { describe, expect, it } from 'vitest';
import { Decoder } from '../../../core/ecc/decoder';
import { Encoder } from '../../../core/ecc/encoder';
import { hammingChecks } from '../../../core/codes/hamming';
import { countVerdicts, verdict } from '../../../core/ecc/verdict';
import { appendingSpare } from '../../../core/layout/layout';
import { byteRange } from '../../../core/layout/ranges';
import { Random } from '../../../core/random';
import { plainLayout } from '../../support/layouts';

const BCH8 = { kind: 'bch', t: 8, poly: 0x201b };
const PLAIN = plainLayout(BCH8);
const RAW = 2112;
const CLEAN = verdict('clean');
const dataOf = (pages) => new Random(pages).bytes(2048 * pages);
const same = (a, b) => Buffer.compare(a, b) === 0;

function scrambled(stage) {
  const key = { kind: 'table', bytes: new Random(7).bytes(3 * 100), rowLength: 100 };
  const streams = [[byteRange(0, stage === 'after-ecc' ? RAW : 2050)]];
  return {
    ...PLAIN,
    scrambler: { key, streams, exempt: [], stage },
    marker: { offset: 2048, width: 2, pages: [0], minOnes: 8 },
  };
}

describe('the decoder', () => {
  it('reads an erased codeword as FF and counts its flips apart, also in a written page', () => {
    const raw = new Encoder(PLAIN).encode(dataOf(1), 0);
    raw.fill(0xff, 512, 1024).fill(0xff, 2073, 2086);
    raw[600] = 0xfc;
    raw[2080] = 0x7f;
    raw[2060] ^= 1;
    const verdicts = new Decoder(PLAIN).decode(raw, 0);
    expect([...verdicts]).toEqual([verdict('corrected', 1), verdict('erased', 3), CLEAN, CLEAN]);
    expect([raw[600], raw[2080]]).toEqual([0xff, 0xff]);
  });

  it('keeps ignored bytes of an erased codeword', () => {
    const raw = new Uint8Array(RAW).fill(0xff).fill(0, 0, 4);
    const verdicts = new Decoder({ ...PLAIN, erasedIgnores: [byteRange(0, 4)] }).decode(raw, 0);
    expect([verdicts[0], raw[3]]).toEqual([verdict('erased'), 0]);
  });

  it.each(['before-ecc', 'after-ecc'])(
    'descrambles %s by page number, over many batches and past 2^32',
    (stage) => {
      const layout = scrambled(stage);
      const firstPage = 2 ** 33 + 1;
      const data = dataOf(300).fill(0xff, 2048, 4096);
      const written = new Encoder(layout).encode(data, firstPage);
      const raw = written.map((byte, at) => (at % RAW === 5 ? byte ^ 4 : byte));
      const decoder = new Decoder(layout);
      const repaired = raw.slice();
      decoder.repair(repaired, firstPage);
      expect(countVerdicts(decoder.decode(raw, firstPage))).toMatchObject({
        correctedBits: 299,
        erasedBits: 1,
      });
      expect(same(decoder.extract(raw), data)).toBe(true);
      expect(same(repaired, written)).toBe(true);
      expect(same(written.subarray(0, 2048), data.subarray(0, 2048))).toBe(false);
      expect([written[2048], written[2049]]).toEqual([0xff, 0xff]);
    },
  );

  it('leaves blank pages alone when it descrambles without a code', () => {
    const layout = { ...scrambled('after-ecc'), code: undefined, codewords: [] };
    const data = dataOf(2).fill(0xff, 2048);
    const raw = new Encoder(layout).encode(data, 0);
    const decoder = new Decoder(layout);
    expect([...decoder.decode(raw, 0)]).toEqual([verdict('unchecked'), verdict('unchecked')]);
    expect(same(decoder.extract(raw), data)).toBe(true);
  });

  it('corrects spare bytes under a code of their own', () => {
    const code = { kind: 'hamming', step: 4, bits: hammingChecks(4) };
    const tags = { code, message: [byteRange(2050, 2054)], parity: [byteRange(2054, 2056)] };
    const layout = appendingSpare({ ...PLAIN, codewords: [...PLAIN.codewords, tags], spare: tags.message });
    const data = new Random(1).bytes(2052);
    const raw = new Encoder(layout).encode(data, 0);
    raw[2051] ^= 8;
    const decoder = new Decoder(layout);
    expect(decoder.decode(raw, 0)[4]).toBe(verdict('corrected', 1));
    expect(same(decoder.extract(raw), data)).toBe(true);
  });

  it('swaps bytes only for the export', () => {
    const layout = { ...PLAIN, swaps: [[7, 2048]] };
    const data = dataOf(1);
    const raw = new Encoder(layout).encode(data, 0);
    expect(same(new Decoder(layout).extract(raw), data)).toBe(true);
    expect([raw[7], raw[2048]]).toEqual([0xff, data[7]]);
  });

  it('leaves a half-painted codeword unchecked, and checks the rest', () => {
    const raw = new Encoder(PLAIN).encode(dataOf(1), 0);
    const codewords = PLAIN.codewords.with(2, { ...PLAIN.codewords[2], parity: [byteRange(2086, 2098)] });
    expect([...new Decoder({ ...PLAIN, codewords }).decode(raw, 0)]).toEqual([
      CLEAN,
      CLEAN,
      verdict('unchecked'),
      CLEAN,
    ]);
  });

  it('lets decoders of different layouts take turns, staged or not', () => {
    const layouts = [PLAIN, plainLayout({ kind: 'bch', t: 4, poly: 0x5803 })];
    const decoders = layouts.map((layout) => new Decoder(layout));
    for (const turn of [0, 1, 0, 1]) {
      const raw = new Encoder(layouts[turn]).encode(dataOf(3), 0);
      raw[9] ^= 3;
      const staged = decoders[turn].stage(3);
      staged.set(raw);
      expect(countVerdicts(decoders[turn].decode(staged, 0)).correctedBits).toBe(2);
      expect(same(decoders[turn].extract(staged), dataOf(3))).toBe(true);
    }
  });
});
