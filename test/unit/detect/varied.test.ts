/** Chips of the benchmark's generator, each of which needs one part of the search. */
import { expect, test } from 'vitest';
import { exportsRightBytes } from '../../support/unknown-chips';
import { variedChip } from '../../support/unknown-chips/varied';
import { detect } from './support';

/** A change to the drawing gives a seed another chip, and the test must then fail rather than pass on that. */
async function expectRight(seed: number, traits: RegExp) {
  const chip = variedChip(seed);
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
  ['swapped words are tried under each reading', 700158, /JFFS2.*swapped under the ECC/],
] as const)('%s', ([, seed, traits]) => expectRight(seed, traits));

test('a result is not proven if two regions differ in their mask alone', async () => {
  const chip = variedChip(701009);
  expect(chip.traits).toMatch(/rs2.*spare 4.*counter/);
  const [best] = (await detect(chip.raw)).candidates;
  expect([best.config.layouts.length, best.confidence]).toEqual([2, 'likely']);
});
