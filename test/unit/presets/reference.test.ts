import { describe, expect, it } from 'vitest';
import { Encoder } from '../../../core/ecc/encoder';
import { Random } from '../../../core/random';
import { memorySource } from '../../../core/source';
import { resolvePreset } from '../../../presets';
import { rankPresets } from '../../../presets/rank';
import { KNOWN_CODE_CHIPS, UNKNOWN_CODE_CHIPS, WEAR, writeChip } from './reference/chips';
import { bchParity, hammingParity, keystream, reedSolomonParity } from './reference/codes';
import { chunks, sunxi } from './reference/controllers';
import { Page, span } from './reference/page';
import { decodeAll, differingBits, presetLayout, sameBytes } from './support';

const hex = (bytes) => Buffer.from(bytes).toString('hex').toUpperCase();
const ramp = (length) => span(0, length).map((i) => i & 0xff);

function expectExact(layout, { raw, data, flips }) {
  const decoded = decodeAll(layout, raw);
  // Under a masked code, a written step of FF bytes is an erased one.
  expect(decoded.correctedBits + decoded.erasedBits).toBe(flips);
  expect(sameBytes(decoded.data, data)).toBe(true);
}

describe('the reference encoders', () => {
  it.each([
    [{ t: 4, poly: 0x201b }, ramp(516), 'D0BB922450B420'],
    [{ t: 8, poly: 0x201b }, ramp(516), 'DB4067D620D6C0334ABBEEB3EE'],
    [{ t: 8, poly: 0x201b, masked: true }, ramp(512), '46EDC5B80CDEBEE92938A39761'],
    [{ t: 8, poly: 0x201b, order: 'lsb' }, ramp(512), '085022669CE021A06DCD6C7936'],
    [{ t: 4, poly: 0x5803 }, [...ramp(512), ...Array(9).fill(0xff)], 'A141AB997AB0FF'],
  ])('give the published BCH parity for %o', (code, message, expected) => {
    const page = new Page(message.length, expected.length / 2, 0, undefined, () => 0);
    page.bytes.set(message);
    page.bch(code, span(0, page.P), span(page.P, page.O));
    expect(hex(page.bytes.subarray(page.P))).toBe(expected);
  });

  it('give the other published values', () => {
    const withBit = (length, at) => Array(length).fill(0).with(at, 0x20);
    expect(bchParity([1], 0x402b, 72)).toHaveLength(1001);
    expect(hex(reedSolomonParity(ramp(516), 'qualcomm'))).toBe('D900E92AFEEF4F414D82');
    expect(hex(reedSolomonParity(ramp(512), 'davinci'))).toBe('AC00F45E755252B5BC78');
    expect(hex(reedSolomonParity(ramp(512), 'kirkwood'))).toBe('9327A2AB5C8A336C216C');
    expect(hex(hammingParity(withBit(256, 0x12), 'linux'))).toBe('A9A667');
    expect(hex(hammingParity(withBit(256, 0x12), 'smartmedia'))).toBe('A6A967');
    expect(hex(hammingParity(withBit(512, 0x112), 'linux'))).toBe('A9A665');
    expect(hex(keystream(0x2b75, 8))).toBe('CF7ED4205F58383A');
  });
});

describe.each(KNOWN_CODE_CHIPS)('a reference chip for $name', (chip) => {
  const layout = () => presetLayout(chip.preset, chip.parameters);

  it('decodes exactly with t errors in every codeword', () => {
    expectExact(layout(), writeChip(chip, 2, WEAR.limit));
  });

  it('is what encoding its data gives', () => {
    const { raw, data } = writeChip(chip, 2, WEAR.none);
    expect(differingBits(new Encoder(layout()).encode(data, 0), raw)).toBe(0);
  });
});

describe('ranking, told nothing about the dump', () => {
  function expectFound(chip, written) {
    // Pages of 256 bytes are too rare to be guessed.
    const hints = chip.parameters.pageSize === 256 ? { pageSize: 256, oobSize: 8 } : {};
    const [best] = rankPresets(memorySource(written.raw), hints).presets;
    expect(best).toMatchObject({ name: chip.preset, complete: true, rivals: [] });
    expectExact(best.layout, written);
    expect(resolvePreset(best.name, best.parameters, memorySource(written.raw)).layouts).toEqual([
      best.layout,
    ]);
  }
  const chips = [...KNOWN_CODE_CHIPS, ...UNKNOWN_CODE_CHIPS];
  const named = (name) => chips.find((chip) => chip.name === name)!;

  it.each(chips)('finds $name', (chip) => {
    // A corrected Hamming word is no evidence, so half of them with a flip would leave too little.
    const wear = chip.parameters.ecc.startsWith('hamming') ? WEAR.light : WEAR.heavy;
    expectFound(chip, writeChip(chip, chip.parameters.pageSize < 2048 ? 64 : 16, wear));
  });

  it.each([
    'qcom_nandc 4096+128 rs4',
    'sunxi_nand 4096+224 bch24 scrambled',
    'mediatek_nfi 2048+64 bch4 mt7622',
    'mediatek_nfi 2048+64 bch4 mt7621',
    'denali 4096+224 bch15 socfpga',
  ])('finds %s with no codeword free of flips', (name) => {
    expectFound(named(name), writeChip(named(name), 16, WEAR.total));
  });

  it.each([
    // It also decodes as half pages, whose swap would export wrong bytes.
    'mediatek_nfi 4096+224 bch24/1024 mt2701',
    // Its first codeword is also Amlogic's.
    'denali 4096+224 bch24 uniphier',
    // Its codewords also pass under every weaker code.
    'brcmnand 4096+224 bch24/1024',
    'imx_gpmi 2048+128 bch24/1024',
  ])('finds %s in data that is all noise', (name) => {
    const [chip, random] = [named(name), new Random(3)];
    const writer = (page, data) => {
      data.set(random.bytes(data.length));
      chip.writer(page, data);
    };
    expectFound(chip, writeChip({ ...chip, writer }, 32));
  });

  it('takes the scrambler for blocks of 128 pages where that of 64 fails', () => {
    const chip = {
      ...named('sunxi_nand 16384+1664 bch56 scrambled'),
      writer: sunxi(16, 128),
      dataPerPage: 2048,
    };
    expectFound(chip, writeChip({ ...chip, parameters: { pageSize: 2048, oobSize: 64 } }, 128));
  });

  it('finds nothing in a layout that no preset has', () => {
    const writer = chunks(
      [
        [1024, 7],
        [1024, 7],
      ],
      { t: 12, poly: 0x40a9 },
      21,
    );
    const { raw } = writeChip({ ...named('davinci 2048+64 rs4'), writer }, 16);
    expect(rankPresets(memorySource(raw)).presets).toEqual([]);
  });
});

describe('a mode whose code is not known', () => {
  const parameters = { pageSize: 2048, oobSize: 64 };

  it('is refused without a dump to fit it on', () => {
    expect(() => resolvePreset('denali', parameters)).toThrow(/only the byte positions are known.*detect/);
  });

  it('is refused where nothing fits, and then gives its data uncorrected on request', () => {
    const chip = UNKNOWN_CODE_CHIPS.find(({ preset }) => preset === 'denali')!;
    const { raw, data } = writeChip(chip, 16, WEAR.none);
    expect(() => resolvePreset('rockchip_nfc', parameters, memorySource(raw))).toThrow(
      /no polynomial.*bch16:off/,
    );
    const decoded = decodeAll(presetLayout('denali', { ...parameters, ecc: 'bch8:off' }), raw);
    expect(decoded.codewords.unchecked).toBe(16);
    expect(sameBytes(decoded.data, data)).toBe(true);
  });
});
