/** Chips of the benchmark's generator, each of which needs one part of the search. */
import { expect, test } from 'vitest';
import { hasContent } from '../../../core/detect/sample/windows';
import { rawPageSize } from '../../../core/layout/layout';
import { exportsRightBytes, unknownChip } from '../../support/unknown-chips';
import { variedChip } from '../../support/unknown-chips/varied';
import { detect } from './support';

/** A change to the drawing gives a seed another chip, and the test must then fail rather than pass on that. */
async function expectRight(seed: number, traits: RegExp, fixed = {}) {
  const chip = variedChip(seed, fixed);
  expect(chip.traits).toMatch(traits);
  const [best] = (await detect(chip.raw)).candidates;
  expect([exportsRightBytes(chip, best.config), best.stillScrambled]).toEqual([true, undefined]);
}

test.for([
  ['spare bytes behind the parity, and a gap', 700050, /dps, spare 8, gap each.*wear/],
  ['spare bytes that are gathered, and come first', 700118, /d\|s\|p, spare 8, spare first.*wear/],
  ['service bytes before the first sector', 700024, /service area.*wear/],
  ['a first codeword with a longer hole, under a key', 700086, /odd first.*erased.*wear.*known key after/],
  ['a last codeword with a longer hole', 700484, /odd last.*zeroed.*wear/],
  ['spare bytes that few pages use', 700932, /spare 8.*seldom.*wear/],
  ['spare bytes that too few pages use to count as varying', 705029, /ds\|p, spare 6.*seldom.*wear/],
  ['a last codeword that holds only the rest of the data', 700772, /uneven.*wear/],
  ['a generator that shows first at another of its roots', 700171, /bch24\/2048.*wear/],
] as const)('a worn chip with %s', ([, seed, traits]) => expectRight(seed, traits));

test.for([
  ['copies of compressed blocks are not taken for a key', 700538, /planes.*SquashFS/],
  ['nor is a recurrence in a compressed table', 700315, /erased, SquashFS/],
  ['nor are constant spare bytes amid compressed data', 800299, /zeroed, SquashFS/],
  ['nor are masks that differ', 800191, /odd first, left, zeroed, SquashFS/],
  ['nor is erased padding', 700514, /random, SquashFS/],
  ['unused bytes tell known keys apart where all data is compressed', 700207, /SquashFS.*known key before/],
  ['plain boot blocks do not hide the key of the rest', 700409, /register key before-ecc, boot/],
  ['a codeword steps over the marker under a key', 700282, /gap once.*known key before/],
  ['boot blocks are not taken for a plane', 700242, /FAT.*boot/],
  ['planes show at another block size than the assumed one', 700380, /planes/],
  ['planes show behind a header of more than a page', 700030, /planes.*header 4096/],
  ['constant bytes behind packed parity are not data', 700399, /sdp.*packed, erased/],
  ['service bytes that few pages use are no part of the first sector', 701178, /service area, seldom/],
  ['erased codewords do not pass for plain data', 700979, /512\+16.*periodic key before/],
  ['a codeword is not moved on into the padding of its parity', 701436, /sdp.*odd first, left, erased/],
  ['padding shows where an odd first codeword ends', 800240, /dps, spare 0, odd first, left.*wear/],
  ['a register shows the page by its restarts', 702030, /512\+16.*register key/],
  ['also at a size that is not in use, before a tail', 701146, /2048\+120.*known key before-ecc, tail/],
  ['text shows words that a reader has swapped', 800044, /FAT.*32 bits swapped by the reader/],
  ['a longer last codeword is not taken for one with a gap', 701294, /dsp, spare 6, odd last.*counter.*wear/],
  ['a bad column may lie in a parity', 702300, /planes.*wear/],
  ['the upper bytes of a counter are part of their codeword', 701009, /rs2.*spare 4.*counter/],
  ['constant spare bytes may lie behind the parity', 702142, /d\|ps, spare 16.*seldom/],
  ["a key's other rows show the spare bytes that one row hides", 800147, /seldom.*periodic key before/],
  [
    'steady spare bytes give the seeds of rows without blank content',
    702173,
    /odd last.*erased.*register key/,
  ],
  ["one codeword's counter is not taken for another's", 703012, /d\|s\|p, spare 1.*counter/],
  ['a packed codeword does not slide by a bit', 703140, /odd first, packed, zeroed/],
  ['a few boot pages do not hide the padding of the rest', 703224, /right.*wear.*boot/],
  [
    'a known key shows the page under a swap of words',
    703053,
    /known key after-ecc, 32 bits swapped by the reader/,
  ],
  ['a layout that fails in every fourth page is a quarter of a page', 703191, /16384\+1216.*uneven/],
  ['a byte with one bit of parity does not split the sample', 704053, /bch15\/1024.*JFFS2/],
  ['constant bytes may end a message whose first symbol is the lowest', 704087, /rs2.*odd first.*erased/],
  ['a codeword between like ones needs no support of its own', 704163, /hamming.*periodic key after/],
  ['Hamming shows in a later sector', 705187, /hamming\/512.*24 pages, flips 0.33/],
  ['data may end messages of unlike length', 705028, /sdp, spare 1.*packed, counter/],
  [
    "a last codeword's further spare bytes need not follow its data",
    900125,
    /d\|p\|s, spare 8, odd last.*seldom/,
  ],
  ['a boot region may open with blank data', 900143, /sparse.*boot/],
  ['padding before a message is not data', 800041, /spare 16, odd first.*SquashFS/],
  ['compressed streams tell the order of the data', 701238, /odd stream.*SquashFS/],
] as const)('%s', ([, seed, traits]) => expectRight(seed, traits));

test('swapped words are tried under each reading', () =>
  expectRight(700158, /dsp, spare 12.*swapped under the ECC/, { content: 'JFFS2' }));

test('a result is not proven if two regions differ in their mask alone', async () => {
  const { raw, layout } = unknownChip(1, {
    kind: 'bch',
    header: 0,
    scrambler: '',
    boot: false,
    written: 200,
  });
  const { geometry, codewords } = layout;
  const second = Uint8Array.from(raw);
  for (let page = 0; page < second.length; page += rawPageSize(geometry)) {
    if (!hasContent(second.subarray(page, page + geometry.pageSize))) continue;
    for (const { parity } of codewords)
      for (let at = Math.ceil(parity[0].start / 8); at < parity[0].end >> 3; at++) second[page + at] ^= 0x5b;
  }
  const [best] = (await detect(Buffer.concat([raw, second]))).candidates;
  expect([best.config.layouts.length, best.confidence]).toEqual([2, 'likely']);
});

test('a result is not proven if a block of two written pages has another layout', async () => {
  const chip = variedChip(702038);
  expect(chip.traits).toMatch(/UBI, 24 pages.*boot/);
  const [best] = (await detect(chip.raw)).candidates;
  expect([best.confidence, best.unexplained.join()]).toEqual([
    'likely',
    expect.stringContaining('do not decode in these blocks'),
  ]);
});

test('spare bytes in a page of one codeword are not proven to be such, as a larger page may hold data there', async () => {
  const chip = variedChip(703232);
  expect(chip.traits).toMatch(/2048\+64.*dsp, spare 2, odd stream.*archive/);
  const [best] = (await detect(chip.raw)).candidates;
  expect([best.config.layouts[0].geometry.pageSize, best.confidence]).toEqual([512, 'likely']);
});
