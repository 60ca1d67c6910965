import { describe, expect, it } from 'vitest';
import { Encoder } from '../../../core/ecc/encoder';
import { hammingChecks } from '../../../core/codes/hamming';
import { makeLayout } from '../../../core/layout/layout';
import { Merger } from '../../../core/merge/merge';
import { addMergeTally, emptyMergeTally, flakyLines, foreignReads } from '../../../core/merge/tally';
import { voteBytes } from '../../../core/merge/vote';
import { Random } from '../../../core/random';
import { plainLayout } from '../../support/layouts';

const SMALL = { pageSize: 512, oobSize: 16 };
const bch = (t) => plainLayout({ kind: 'bch', t, poly: 0x201b }, SMALL);
const written = (layout, pages = 1, seed = 1) =>
  new Encoder(layout).encode(new Random(seed).bytes(512 * pages), 0);
const run = (from, count) => Array.from({ length: count }, (_, i) => 37 * (from + i));

function flipped(page, addresses) {
  const copy = page.slice();
  for (const address of addresses) copy[address >> 3] ^= 1 << (address & 7);
  return copy;
}

describe('merging reads', () => {
  const layout = bch(8);
  const truth = written(layout);
  const merge = (...reads) => new Merger(layout).merge(reads, 0);
  const mergeFlipped = (...flips) => merge(...flips.map((addresses) => flipped(truth, addresses)));

  it.each([
    ['the read that decodes with the fewest flips', [run(0, 20), run(20, 5), run(30, 2)], 2],
    ['the vote when no read decodes', [run(0, 20), run(20, 20), run(40, 20)], 'vote'],
    ['flipped disputed bits when two reads cannot vote', [run(0, 12), run(12, 12)], 'flipping'],
    ['flipped disputed bits beside errors that both reads share', [run(0, 10), run(6, 10)], 'flipping'],
  ])('takes %s', (_, flips, origin) => {
    const { pages, origins } = mergeFlipped(...flips);
    expect(origins).toEqual([origin]);
    expect(pages).toEqual(truth);
  });

  it('reports a codeword as lost, and keeps the vote, when the reads share too many errors', () => {
    const { pages, origins } = mergeFlipped(run(0, 12), run(0, 13), run(0, 14));
    expect(origins).toEqual(['lost']);
    expect(pages).toEqual(flipped(truth, run(0, 13)));
  });

  it.each([0xff, 0x00])('does not let a read of only %i replace data, decodable or not', (byte) => {
    const dropout = new Uint8Array(528).fill(byte);
    expect(merge(dropout, flipped(truth, run(0, 3))).pages.subarray(0, 512)).toEqual(truth.subarray(0, 512));
    expect(merge(dropout, flipped(truth, run(0, 30))).origins).toEqual(['lost']);
    expect(merge(flipped(dropout, [77]), flipped(truth, run(0, 30))).origins).toEqual(['lost']);
  });

  it('takes the unprotected spare from the read that has the data, not from one that dropped out', () => {
    const page = truth.slice().fill(0x5a, 512, 515);
    const { pages, tally } = merge(new Uint8Array(528).fill(0xff), page);
    expect([pages, tally.tiedBits]).toEqual([page, 0]);
  });

  it('lets two erased reads outvote noise', () => {
    const erased = new Uint8Array(528).fill(0xff);
    const { pages, origins } = merge(new Random(9).bytes(528), erased, erased);
    expect(origins).toEqual([1]);
    expect(pages).toEqual(erased);
  });

  it('prefers the right word to a wrong one that a read decodes to', () => {
    const hamming = plainLayout({ kind: 'hamming', step: 512, bits: hammingChecks(512) }, SMALL);
    const page = written(hamming);
    for (const otherFlips of [[900], [900, 1500]]) {
      const reads = [flipped(page, [1, 2, 4]), flipped(page, otherFlips)];
      expect(new Merger(hamming).merge(reads, 0).pages).toEqual(page);
    }
  });

  it('keeps an erased read against one whose flips decode to a nearly blank word, and counts what is in doubt', () => {
    const hamming = plainLayout(
      { kind: 'hamming', step: 512, bits: hammingChecks(512) },
      { ...SMALL, parityMask: 'erased' },
    );
    const erased = new Uint8Array(528).fill(0xff);
    expect(new Merger(hamming).merge([flipped(erased, [1, 2, 4]), erased], 0).pages).toEqual(erased);
    expect(mergeFlipped(run(0, 8), run(20, 30)).tally.unconfirmed).toBe(1);
    expect(mergeFlipped(run(0, 8), run(20, 8)).tally.unconfirmed).toBe(0);
  });

  it('sees no conflict in the padding after the parity', () => {
    const page = written(bch(4));
    const { origins, tally } = new Merger(bch(4)).merge([page, flipped(page, [8 * 527])], 0);
    expect([origins, tally.reads[1].contradictions, tally.tiedBits]).toEqual([[0], 0, 1]);
  });

  it('never takes a word that flipping finds by chance under a weak code', () => {
    const weak = bch(4);
    const random = new Random(3);
    const errors = (count) => Array.from({ length: count }, () => random.below(4096));
    for (let round = 0; round < 20; round++) {
      const common = flipped(written(weak), errors(9));
      const { origins } = new Merger(weak).merge([flipped(common, errors(5)), flipped(common, errors(5))], 0);
      expect(origins).toEqual(['lost']);
    }
  });

  it('notices reads of another chip', () => {
    const { tally, origins } = merge(written(layout, 8), written(layout, 8, 2));
    expect(origins).toEqual(Array(8).fill('conflict'));
    expect(foreignReads(tally)).toEqual([1]);
    expect(foreignReads(mergeFlipped(run(0, 20), run(20, 20)).tally)).toEqual([]);
  });

  it.each([
    [8, 5],
    [16, 13],
  ])('names the flaky line of a %i-bit bus', (width, line) => {
    const pages = written(layout, 60);
    const random = new Random(4);
    const wear = () => Array.from({ length: 100 }, () => random.below(pages.length * 8));
    const onLine = Array.from({ length: 200 }, () => width * random.below((pages.length * 8) / width) + line);
    const total = emptyMergeTally(2);
    addMergeTally(total, merge(flipped(pages, wear()), flipped(pages, [...wear(), ...onLine])).tally);
    expect(flakyLines(total)).toMatchObject([{ read: 1, line }]);
  });
});

describe('merging without a code', () => {
  it('votes bit by bit, and lets the first read break ties', () => {
    expect(voteBytes([[0b1100], [0b1010], [0b0110]].map((bytes) => Uint8Array.from(bytes)))[0]).toBe(0b1110);
    expect(voteBytes([[0b110], [0b010], [0b001], [0b001]].map((bytes) => Uint8Array.from(bytes)))[0]).toBe(
      0b010,
    );
  });

  it('counts the bits that the vote cannot decide', () => {
    const page = new Random(1).bytes(528);
    const merger = new Merger(makeLayout({ ...SMALL, pagesPerBlock: 1 }));
    expect(merger.merge([page, flipped(page, run(0, 7))], 0).tally).toMatchObject({
      tiedBits: 7,
    });
  });
});
