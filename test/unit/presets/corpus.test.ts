import { describe, expect, it } from 'vitest';
import { Decoder } from '../../../core/ecc/decoder';
import { Encoder } from '../../../core/ecc/encoder';
import { appendingSpare, rawPageSize } from '../../../core/layout/layout';
import { storedRanges } from '../../../core/layout/ranges';
import { offsetsIn } from '../../../core/detect/variants/columns';
import { memorySource } from '../../../core/source';
import { rankPresets } from '../../../presets/rank';
import { chipDump, corpusSample, hasShared, sharedNames } from '../../support/shared';
import { CORPUS_PRESETS, decodeAll, differingBits, presetLayout, sameBytes } from './support';

/** Their writers filled bytes that are not user data with something other than FF. */
const HAS_OTHER_CONTENT = /brcm|imx|yaffs|nuvoton|ps2|s5pv210|boot0|marvell/;

function sampleAndLayout(name: string) {
  const sample = corpusSample(name);
  const [preset, parameters] = CORPUS_PRESETS[name];
  const layout = presetLayout(preset, {
    pageSize: sample.info.page,
    oobSize: sample.info.oob,
    ...parameters,
  });
  return { ...sample, layout };
}

describe.skipIf(!hasShared)('presets on pages that others wrote', () => {
  const names = sharedNames('corpus');

  it.each(names)('decodes %s exactly', (name) => {
    const { info, raw, expected, layout } = sampleAndLayout(name);
    const { data, correctedBits, codewords } = decodeAll(layout, raw);
    expect(codewords).toMatchObject({ uncorrectable: 0, unchecked: 0 });
    expect(correctedBits).toBe(info.correctedBits);
    expect(sameBytes(data, expected)).toBe(true);
  });

  it.each(names.filter((name) => !HAS_OTHER_CONTENT.test(name) && !name.endsWith('-ff')))(
    'encodes %s to its raw bytes, but for the flips',
    (name) => {
      const { info, raw, expected, layout } = sampleAndLayout(name);
      expect(differingBits(new Encoder(layout).encode(expected, 0), raw)).toBe(info.correctedBits);
    },
  );

  it.each(names.filter((name) => HAS_OTHER_CONTENT.test(name) && !/marvell|nuvoton/.test(name)))(
    'encodes the codewords of %s from its data and spare',
    (name) => {
      const { raw, layout } = sampleAndLayout(name);
      const decoder = new Decoder(layout);
      const [decoded, repaired] = [raw.slice(), raw.slice()];
      decoder.decode(decoded, 0);
      decoder.repair(repaired, 0);
      const whole = appendingSpare(layout);
      const encoded = new Encoder(whole).encode(new Decoder(whole).extract(decoded), 0);
      const offsets = offsetsIn(
        layout.codewords.flatMap(({ message, parity }) => [...storedRanges(message), ...parity]),
      );
      for (let page = 0; page < raw.length; page += rawPageSize(layout.geometry)) {
        expect(offsets.filter((offset) => encoded[page + offset] !== repaired[page + offset])).toEqual([]);
      }
    },
  );

  it('counts the forced marker as flips where the scrambled marker is taken as read', () => {
    const { info, raw, expected } = corpusSample('sunxi-bch40-8k-scrambled');
    const layout = presetLayout('sunxi_nand', { pageSize: 8192, oobSize: 640, variant: 'scrambled' });
    const { data, correctedBits } = decodeAll(layout, raw);
    expect(correctedBits).toBe(info.correctedBits + info.markerBits);
    expect(sameBytes(data, expected)).toBe(true);
  });

  it.each(names.filter((name) => corpusSample(name).info.pages >= 16))(
    'ranks the right preset first for %s',
    (name) => {
      const { info, raw, expected } = corpusSample(name);
      const [best] = rankPresets(memorySource(raw)).presets;
      const [preset, parameters] = CORPUS_PRESETS[name];
      expect(best).toMatchObject({ name: preset, complete: true, rivals: [] });
      expect(best.parameters.variant).toBe(parameters?.variant ?? best.parameters.variant);
      const { data, correctedBits } = decodeAll(presetLayout(best.name, best.parameters), raw);
      expect(correctedBits).toBe(info.correctedBits);
      expect(sameBytes(data, expected)).toBe(true);
    },
  );

  it.each([
    ['linux-bch8', 'linux_bch', 'bch8/512'],
    ['linux-hamming', 'linux_hamming', 'hamming/256'],
  ])('finds the preset of the chip %s and counts its flips', (name, preset, ecc) => {
    const { info, raw } = chipDump(name);
    const [best] = rankPresets(memorySource(raw)).presets;
    expect(best).toMatchObject({
      name: preset,
      parameters: { pageSize: 2048, oobSize: 64, ecc },
      complete: true,
    });
    const { correctedBits, erasedBits } = decodeAll(best.layout, raw);
    expect({ correctedBits, erasedBits }).toEqual({
      correctedBits: info.correctedBits,
      erasedBits: info.erasedBits,
    });
  });
});
