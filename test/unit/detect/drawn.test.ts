import { expect, test } from 'vitest';
import { searchShard } from '../../../core/detect/blind/search';
import { lookAt } from '../../../core/detect/blind/views';
import { makeLayout, rawPageSize } from '../../../core/layout/layout';
import { memorySource } from '../../../core/source';
import { geometriesOf } from '../../../presets/geometries';
import { exportsRightBytes, pinnedChip, unknownChip } from '../../support/unknown-chips';
import { variedChip } from '../../support/unknown-chips/varied';
import { detect } from './support';

/** The polynomial is given, as by a painting with no codewords, since finding it only takes time. */
async function solve(chip) {
  const { geometry, code } = chip.layout;
  return detect(chip.raw, { painted: makeLayout(geometry, { code }) });
}

test.for(
  Object.entries({
    'a first codeword with more spare bytes than the others': '1023: d|s|p, spare 8, odd first',
    'seldom used spare bytes under a code of strength 1': '1028: bch1/512, spare 12, seldom',
    'seldom used spare bytes under Reed-Solomon': '1190: rs4/512, spare 8, seldom',
    'seldom used spare bytes before the data, which a second codeword must not slide over':
      '1029: sdp, spare 12, seldom',
    'parity that leaves two bits of its last byte, which are not the next message':
      '1158: bch68/512, dp|s, left',
    'such bits before the codeword that has the marker gap': '1237: bch38/512, dsp, gap once, left',
    'packed parity whose last bit a few pages share': '1228: bch11/512, packed',
    'a second codeword whose first spare byte looks constant, after one that differs':
      '80092: sdp, odd first, seldom',
    'a codeword whose constant first bytes only those on either side of it show':
      '90070: sdp, odd first, counter',
    'seldom used spare bytes that flips hide in every other codeword': '90090: spare 4, seldom, flips 0.33',
    'Reed-Solomon where the first pages tried have too many flips': '90103: rs6/512, flips 0.33',
    'such bytes under Reed-Solomon, in a small dump': '110092: rs4/512, spare 2, seldom, 24 pages',
    'a scrambler that makes all of the OOB vary': '1075: known key before-ecc',
  }),
)('%s', async ([, pin]) => {
  const chip = pinnedChip(pin);
  const [best] = (await solve(chip)).candidates;
  expect([exportsRightBytes(chip, best.config), best.confidence], chip.traits).toEqual([true, 'proven']);
});

test.for(
  Object.entries({
    'where writing stops, though a key repeats every few pages': '2005: periodic key after-ecc',
    'where writing stops, behind a header of more than a page': '2011: 2048+128, header 4096',
    'as the part of a layout that repeats': '2006: dsp, periodic key after-ecc',
  }),
)('the page size shows %s', async ([, pin]) => {
  const chip = pinnedChip(pin);
  const { geometry, candidates } = await detect(chip.raw);
  const { pageSize, oobSize } = chip.layout.geometry;
  expect(geometry).toMatchObject({ skip: chip.header, geometry: { pageSize, oobSize } });
  expect(exportsRightBytes(chip, candidates[0].config), chip.traits).toBe(true);
});

test.for(
  Object.entries({
    'a known key, where nothing else tells it from its double': '90176: 4096+320, known key after-ecc',
    'a known key, behind a header': '90161: header 512, known key before-ecc',
    'unused bytes under a key of a few rows': '90020: 2048+112, periodic key before-ecc',
    'the size of the file, against a multiple of the pitch of its codewords':
      '90007: 16384+1216, bch6/512, dps',
    'where writing stops, against a size without spare': '90140: 4096+320, header 4096',
  }),
)('the first guess at the geometry goes by %s', ([, pin]) => {
  const { raw, header, layout } = pinnedChip(pin);
  const { pageSize, oobSize } = layout.geometry;
  expect(geometriesOf(memorySource(raw), {})[0]).toMatchObject({
    skip: header,
    geometry: { pageSize, oobSize },
  });
});

test('boot pages are not taken for a header, though they end at a round offset', async () => {
  const { raw, header } = pinnedChip('91175: 512+16, header 16, boot');
  expect((await detect(raw)).geometry.skip).toBe(header);
});

test('a key is recovered behind plain boot blocks', async () => {
  const chip = pinnedChip('90163: periodic key after-ecc, boot');
  expect(exportsRightBytes(chip, (await solve(chip)).candidates[0].config)).toBe(true);
});

test('blank pages under the few rows of a key are not taken for Hamming codewords', () => {
  const { raw, layout } = pinnedChip('100165: sparse, periodic key before-ecc');
  const knowledge = { polynomials: [], codes: [], keys: [] };
  const stretch = { firstPage: 0, pageCount: raw.length / rawPageSize(layout.geometry) };
  const [view] = lookAt(memorySource(raw), layout.geometry, { stretch, keptBack: [] }, knowledge).views;
  const shard = { viewId: 'keyed', view, knowledge, method: { kind: 'hamming' }, number: 0 };
  expect(searchShard(shard)).toMatchObject({ hit: undefined });
});

test('a layout is not proven if the few pages that use its spare bytes fail', async () => {
  const chip = variedChip(700470);
  expect(chip.traits).toMatch(/bch1\/512.*spare 12, spare first.*seldom/);
  expect(exportsRightBytes(chip, (await solve(chip)).candidates[0].config)).toBe(true);

  // Reversed, they fit no place.
  for (let page = 0; page < chip.raw.length; page += rawPageSize(chip.layout.geometry))
    for (const { start, end } of chip.layout.spare)
      chip.raw.subarray(page + start / 8, page + end / 8).reverse();
  const [best] = (await solve(chip)).candidates;
  expect(best.confidence).toBe('likely');
  expect(best.notes.join()).toContain('Bytes without a role may be spare bytes');
});

test('the last codeword is found, though the spare bytes of the others already fill the page', async () => {
  const chip = pinnedChip('80139: 16384+2208, spare 16, odd first');
  const [best] = (await solve(chip)).candidates;
  expect(best.config.layouts[0].codewords).toHaveLength(32);
  expect(exportsRightBytes(chip, best.config)).toBe(true);
});

test.for([
  ['under an ECC whose data starts inside a byte', 700098, /packed.*UBI.*swapped under the ECC/, {}],
  [
    "under the ECC, which turns JFFS2's signature into its other one",
    700248,
    /swapped under the ECC/,
    { content: 'JFFS2' },
  ],
  ["by a reader, under Hamming's code, which holds either way", 700114, /hamming.*swapped by the reader/, {}],
] as const)('words that were swapped %s', async ([, seed, traits, fixed]) => {
  const chip = variedChip(seed, fixed);
  expect(chip.traits).toMatch(traits);
  const [best] = (await solve(chip)).candidates;
  expect([exportsRightBytes(chip, best.config), best.confidence]).toEqual([true, 'proven']);
});

test('text alone shows swapped words, but does not prove them', async () => {
  const chip = variedChip(700248, { content: '', mix: 'documents' });
  // Without the signature that may open it.
  const raw = Uint8Array.from(chip.raw).fill(0xff, 0, rawPageSize(chip.layout.geometry));
  const [best, second] = (await solve({ ...chip, raw })).candidates;
  expect([exportsRightBytes({ ...chip, raw, ruined: [0] }, best.config), best.confidence]).toEqual([
    true,
    'likely',
  ]);
  expect([best.title, second.title].map((title) => title.includes('words reversed'))).toEqual([true, false]);
});

test('rising numbers, which compress better when swapped, are left as they are', async () => {
  const lines = Array.from({ length: 40_000 }, (_, i) => `${10_000 + 2 * i}\n${10_001 + 2 * i}\n`).join('');
  const table = Buffer.from(lines);
  const chip = unknownChip(1, {
    kind: 'bch',
    header: 0,
    scrambler: '',
    boot: false,
    blocksOf: ({ pageSize, pagesPerBlock }) => [Buffer.alloc(pageSize * pagesPerBlock, table)],
  });
  expect(exportsRightBytes(chip, (await solve(chip)).candidates[0].config)).toBe(true);
});
