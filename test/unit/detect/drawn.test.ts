import { expect, test } from 'vitest';
import { searchShard } from '../../../core/detect/blind/search';
import { lookAt } from '../../../core/detect/blind/views';
import { makeLayout, rawPageSize } from '../../../core/layout/layout';
import { memorySource } from '../../../core/source';
import { geometriesOf } from '../../../presets/geometries';
import { exportsRightBytes, unknownChip } from '../../support/unknown-chips';
import { detect } from './support';

/** The polynomial is given, as by a painting with no codewords, since finding it only takes time. */
async function solve(chip) {
  const { geometry, code } = chip.layout;
  return detect(chip.raw, { painted: makeLayout(geometry, { code }) });
}

test.for(
  Object.entries({
    'a first codeword with more spare bytes than the others': 1023,
    'seldom used spare bytes under a code of strength 1': 1028,
    'seldom used spare bytes under Reed-Solomon': 1190,
    'seldom used spare bytes before the data, which a second codeword must not slide over': 1029,
    'parity that leaves two bits of its last byte, which are not the next message': 1158,
    'such bits before the codeword that has the marker gap': 1237,
    'packed parity whose last bit a few pages share': 1228,
    'a second codeword whose first spare byte looks constant, after one that differs': 80092,
    'a codeword whose constant first bytes only those on either side of it show': 90070,
    'seldom used spare bytes that flips hide in every other codeword': 90090,
    'Reed-Solomon where the first pages tried have too many flips': 90103,
    'a scrambler that makes all of the OOB vary': 1075,
  }),
)('%s', async ([, seed]) => {
  const chip = unknownChip(seed);
  const [best] = (await solve(chip)).candidates;
  expect([exportsRightBytes(chip, best.config), best.confidence], chip.traits).toEqual([true, 'proven']);
});

test.for(
  Object.entries({
    'where writing stops, though a key repeats every few pages': 2005,
    'where writing stops, behind a header of more than a page': 2011,
    'as the part of a layout that repeats': 2006,
  }),
)('the page size shows %s', async ([, seed]) => {
  const chip = unknownChip(seed);
  const { geometry, candidates } = await detect(chip.raw);
  const { pageSize, oobSize } = chip.layout.geometry;
  expect(geometry).toMatchObject({ skip: chip.header, geometry: { pageSize, oobSize } });
  expect(exportsRightBytes(chip, candidates[0].config), chip.traits).toBe(true);
});

test.for(
  Object.entries({
    'a known key, where nothing else tells it from its double': 90176,
    'a known key, behind a header': 90161,
    'unused bytes under a key of a few rows': 90020,
    'the size of the file, against a multiple of the pitch of its codewords': 90007,
    'where writing stops, against a size without spare': 90140,
  }),
)('the first guess at the geometry goes by %s', ([, seed]) => {
  const { raw, header, layout } = unknownChip(seed);
  const { pageSize, oobSize } = layout.geometry;
  expect(geometriesOf(memorySource(raw), {})[0]).toMatchObject({
    skip: header,
    geometry: { pageSize, oobSize },
  });
});

test('boot pages are not taken for a header, though they end at a round offset', async () => {
  const { raw, header } = unknownChip(91175);
  expect((await detect(raw)).geometry.skip).toBe(header);
});

test('a key is recovered behind plain boot blocks', async () => {
  const chip = unknownChip(90163);
  expect(exportsRightBytes(chip, (await solve(chip)).candidates[0].config)).toBe(true);
});

test('blank pages under the few rows of a key are not taken for Hamming codewords', () => {
  const { raw, layout } = unknownChip(100165);
  const knowledge = { polynomials: [], codes: [], keys: [] };
  const stretch = { firstPage: 0, pageCount: raw.length / rawPageSize(layout.geometry) };
  const [view] = lookAt(memorySource(raw), layout.geometry, stretch, knowledge).views;
  const shard = { viewId: 'keyed', view, knowledge, method: { kind: 'hamming' }, number: 0 };
  expect(searchShard(shard)).toMatchObject({ hit: undefined, exhausted: true });
});

test('a layout is not proven if the few pages that use its spare bytes fail', async () => {
  const [best] = (await solve(unknownChip(110092))).candidates;
  expect(best.confidence).toBe('likely');
  expect(best.notes.join()).toContain('Bytes without a role may be spare bytes');
});

test('the last codeword is found, though the spare bytes of the others already fill the page', async () => {
  const chip = unknownChip(80139);
  const [best] = (await solve(chip)).candidates;
  expect(best.config.layouts[0].codewords).toHaveLength(32);
  expect(exportsRightBytes(chip, best.config)).toBe(true);
});
