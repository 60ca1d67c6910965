import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { repeatCodeword, repeatProblem, suggestRepeats } from '../../../core/layout/edits/repeat';
import { bitLength, union } from '../../../core/layout/ranges';
import { blank, inBytes, painted } from './support';

const repeat = (count, data, parity = data) => ({ count, dataStride: data * 8, parityStride: parity * 8 });

describe('repeating a codeword', () => {
  const gapped = painted(blank(4096, 224), ['data', 0, 372], ['data', 373, 517], ['parity', 517, 530]);
  const apart = painted(blank(), ['data', 0, 512], ['parity', 2084, 2091]);

  it('exports no more than the main size', () => {
    const layout = repeatCodeword(gapped, 0, repeat(8, 532));
    expect(inBytes(layout.codewords[7].message)).toEqual([
      [3724, 4096],
      [4097, 4241],
    ]);
    expect(inBytes(layout.codewords[7].parity)).toEqual([[4241, 4254]]);
    expect(inBytes(layout.user).at(-1)).toEqual([4097, 4209]);
  });

  it('moves protected bytes in the OOB with the parity', () => {
    const first = painted(blank(), ['data', 0, 512], ['protected', 2048, 2057], ['parity', 2057, 2064]);
    expect(suggestRepeats(first, 0)[0]).toEqual(repeat(4, 512, 16));
    const layout = repeatCodeword(first, 0, repeat(4, 512, 16));
    expect(inBytes(layout.codewords[3].message)).toEqual([
      [1536, 2048],
      [2096, 2105],
    ]);
    expect(inBytes(layout.user)).toEqual([[0, 2048]]);
  });

  it('keeps a first codeword that differs', () => {
    const strokes = [
      ['protected', 0, 10],
      ['data', 10, 522],
      ['parity', 522, 535],
      ['data', 535, 1047, 1],
      ['parity', 1047, 1060, 1],
    ];
    expect(suggestRepeats(painted(blank(), ...strokes), 1)).toContainEqual(repeat(4, 525));
    const layout = repeatCodeword(painted(blank(), ...strokes), 1, repeat(4, 525));
    expect(inBytes(layout.user)).toEqual([
      [10, 522],
      [535, 1047],
      [1060, 1572],
      [1585, 2097],
    ]);
  });

  it('replaces earlier copies', () => {
    const again = repeatCodeword(repeatCodeword(gapped, 0, repeat(8, 540)), 0, repeat(8, 532));
    expect(again).toEqual(repeatCodeword(gapped, 0, repeat(8, 532)));
  });

  it('suggests only strides that fit', () => {
    expect(suggestRepeats(apart, 0)).toEqual([repeat(4, 512, 7)]);
    expect(suggestRepeats(gapped, 0)).toContainEqual(repeat(8, 532));
    expect(suggestRepeats(blank(), 0)).toEqual([]);
  });

  it('says why copies do not fit', () => {
    expect(repeatProblem(apart, 0, repeat(4, 512, 8))).toMatch(/Codeword 4 would end at 2115/);
    expect(repeatProblem(apart, 0, repeat(4, 500, 7))).toMatch(/Codeword 2 would overlap at byte 500/);
  });

  it('fills the main size without overlap, for every suggestion', () => {
    const lengths = [fc.integer({ min: 512, max: 520 }), fc.integer({ min: 3, max: 20 }), fc.boolean()];
    const property = fc.property(...lengths, (data, parity, inline) => {
      const at = inline ? data : 4200;
      const first = painted(blank(4096, 448), ['data', 0, data], ['parity', at, at + parity]);
      const suggestions = suggestRepeats(first, 0);
      expect(suggestions).not.toEqual([]);
      for (const each of suggestions) {
        const { codewords, user } = repeatCodeword(first, 0, each);
        const ranges = codewords.flatMap((codeword) => [...codeword.message, ...codeword.parity]);
        expect([bitLength(user), bitLength(union(ranges))]).toEqual([4096 * 8, bitLength(ranges)]);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 50 });
  });
});

describe('a scrambler under a repeat', () => {
  const one = painted(blank(), ['data', 0, 512], ['parity', 2084, 2091]);
  const scrambled = (streams) => ({
    ...one,
    scrambler: { streams, exempt: [], stage: 'after-ecc', key: {} },
  });
  const streamsAfter = (layout) =>
    repeatCodeword(layout, 0, repeat(2, 512, 7)).scrambler.streams.map(inBytes);
  const { message, parity } = one.codewords[0];

  it('restarts its key in each copy, as it did in the original', () => {
    expect(streamsAfter(scrambled([[...message, ...parity]]))[1]).toEqual([
      [512, 1024],
      [2091, 2098],
    ]);
    expect(streamsAfter(scrambled([message]))).toEqual([[[0, 512]], [[512, 1024]]]);
  });

  it('keeps streams that follow no codeword', () => {
    expect(streamsAfter(scrambled([[{ start: 0, end: 800 }]]))).toEqual([[[0, 100]]]);
  });
});
