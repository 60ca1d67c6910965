import { describe, expect, it } from 'vitest';
import { parseConfig } from '../../../core/config';
import { findVariants } from '../../../core/detect/variants';
import { moved } from '../../../core/detect/variants/edges';
import { wholeChipConfig } from '../../../core/layout/layout';
import { byteRange, sliceStream } from '../../../core/layout/ranges';
import { Random } from '../../../core/random';
import { memorySource } from '../../../core/source';
import { linuxHamming } from '../../../presets/codes';
import { hasShared, sharedBytes, sharedNames } from '../../support/shared';
import { decodeAll, layoutFor, sameBytes, writtenChip } from './support';

const PLAIN = layoutFor('plain_bch', 2048, 64, { ecc: 'bch4' });
const OMAP = layoutFor('omap_gpmc', 2048, 64);
const QUALCOMM = layoutFor('qcom_nandc', 2048, 64);
const DAVINCI = layoutFor('davinci', 2048, 64);
const HAMMING = layoutFor('linux_hamming', 2048, 64);

const written = (layout) => writtenChip(layout, 24, new Random(5));
const variantsOf = (layout, raw, form?) =>
  findVariants(memorySource(raw), { ...wholeChipConfig(layout), form }, layout.name);
const withCodewords = (layout, change) => ({
  ...layout,
  codewords: layout.codewords.map((codeword, index) => ({ ...codeword, ...change(codeword, index) })),
});
const withParityMoved = (layout, bytesFor) =>
  withCodewords(layout, ({ parity }, index) => ({ parity: [moved(parity[0], bytesFor(index))] }));
const bch = (t, poly) => ({ code: { kind: 'bch', t, poly } });

describe('a layout that nearly fits', () => {
  it.each([
    ['bit order', PLAIN, { messageOrder: 'lsb', parityOrder: 'lsb' }, /^Read bytes lowest bit first$/],
    ['nibble order', PLAIN, { messageOrder: 'nibble', parityOrder: 'nibble' }, /nibbles swapped/],
    ["parity's bit order", PLAIN, { parityOrder: 'lsb' }, /data highest bit first and parity lowest/],
    ['mask', PLAIN, { parityMask: 'erased' }, /erased is valid/],
    ['constant mask', PLAIN, { parityMask: [1, 2, 3, 4, 5, 6, 0x70] }, /constant bytes/],
    ["parity's inversion", PLAIN, { invertParity: true }, /^Invert the parity only$/],
    ["data's inversion", PLAIN, { invertMessage: true }, /^Invert the data only$/],
    ['polynomial', PLAIN, bch(4, 0x2035), /^Use the polynomial 0x2035$/],
    ['field', PLAIN, bch(4, 0x5803), /0x5803/],
    ['shift', PLAIN, { parityShift: 4 }, /Shift the parity by 4 bits/],
    ['symbol order', DAVINCI, { code: { ...DAVINCI.code, dataOrder: 'lowest-first' } }, /data lowest-first/],
    ['Hamming order', HAMMING, { code: linuxHamming(256, 'smartmedia') }, /order of parity bits/],
    ["parity's place", OMAP, withParityMoved(OMAP, () => 3), /^Move the parity 3 bytes later$/],
    ["parity's pitch", OMAP, withParityMoved(OMAP, (index) => 2 * index), /2 bytes further apart/],
    [
      'last parity',
      OMAP,
      withParityMoved(OMAP, (index) => (index === 3 ? 2 : 0)),
      /^In codeword 4, move the parity 2/,
    ],
    [
      'place and bit order',
      OMAP,
      { ...withParityMoved(OMAP, () => 1), messageOrder: 'lsb', parityOrder: 'lsb' },
      /1 byte later and read bytes lowest/,
    ],
  ])('is mended in its %s', (_, painted, truth, description) => {
    const { raw, data, flips } = written({ ...painted, ...truth });
    const [best] = variantsOf(painted, raw);
    expect(best.description).toMatch(description);
    const decoded = decodeAll(best.layout, raw);
    expect(decoded.correctedBits).toBe(flips);
    expect(sameBytes(decoded.data, data)).toBe(true);
  });

  it('is mended where the protected bytes end too early', () => {
    const short = withCodewords(QUALCOMM, ({ message: [head, tail] }) => ({
      message: [head, { ...tail, end: tail.end - 32 }],
    }));
    const [best] = variantsOf(short, written(QUALCOMM).raw);
    expect(best).toMatchObject({
      description: 'End the protected bytes 4 bytes later',
      layout: { codewords: QUALCOMM.codewords },
    });
  });

  it('is mended where a marker gap was painted as data', () => {
    const gapless = withCodewords(QUALCOMM, ({ message: [head, tail] }) => ({
      message: [{ start: head.start, end: tail.end }],
    }));
    const user = sliceStream(
      gapless.codewords.flatMap(({ message }) => message),
      0,
      2048 * 8,
    );
    const { raw, data } = written(QUALCOMM);
    const [best] = variantsOf({ ...gapless, user }, raw);
    expect(best.description).toBe('Leave out the gap of FF bytes in mid-data');
    expect(sameBytes(decodeAll(best.layout, raw).data, data)).toBe(true);
  });

  it('is mended in its polynomial on a worn chip', () => {
    const { raw, data } = writtenChip({ ...OMAP, ...bch(8, 0x2035) }, 24, new Random(5), () => 3);
    expect(sameBytes(decodeAll(variantsOf(OMAP, raw)[0].layout, raw).data, data)).toBe(true);
  });
});

describe('a dump in another form', () => {
  const { raw } = written(OMAP);

  it.each([
    [{ swap: 16 }, Buffer.from(raw).swap16(), '(--swap 16)'],
    [{ swap: 32 }, Buffer.from(raw).swap32(), '(--swap 32)'],
    [{ skip: 512 }, Buffer.concat([Buffer.alloc(512), raw]), '(--skip 512)'],
    [{ skip: 77 }, Buffer.concat([Buffer.alloc(77), raw]), '(--skip 77)'],
  ])('is offered %o', (form, bytes, flag) => {
    const [best] = variantsOf(OMAP, new Uint8Array(bytes));
    expect(best.config).toEqual({ ...wholeChipConfig(OMAP), form });
    expect(best.description).toContain(flag);
  });

  it('is offered no swap where it was read with one too many', () => {
    const [best] = variantsOf(OMAP, new Uint8Array(Buffer.from(raw).swap16()), { swap: 16 });
    expect(best).toMatchObject({ description: 'Leave the words unswapped', config: { form: {} } });
  });

  it.each([
    ['omap_gpmc', /^Read pages with 128 OOB bytes \(--oob 128\)$/],
    ['plain_bch', /128 OOB bytes.*parity at their end/],
  ])('is offered another OOB size under %s', (name, description) => {
    const [painted, truth] = [64, 128].map((oob) => layoutFor(name, 2048, oob, { ecc: 'bch8' }));
    const [best] = variantsOf(painted, written(truth).raw);
    expect(best).toMatchObject({ description: expect.stringMatching(description), layout: truth });
  });
});

describe('nothing is offered', () => {
  it('for a layout that fits, for noise, for a blank chip, or without parity', () => {
    const { raw } = written(OMAP);
    expect(variantsOf(OMAP, raw)).toEqual([]);
    expect(variantsOf(PLAIN, new Random(1).bytes(raw.length))).toEqual([]);
    expect(
      variantsOf(
        OMAP,
        raw.map(() => 0xff),
      ),
    ).toEqual([]);
    expect(variantsOf({ ...OMAP, codewords: [{ message: [byteRange(0, 512)], parity: [] }] }, raw)).toEqual(
      [],
    );
  });
});

describe.skipIf(!hasShared)("a config that took nandtool's keys at their word", () => {
  const exchanged = (text) =>
    text.replace(/_(invert|reverse)\b/g, (key) => (key === '_invert' ? '_reverse' : '_invert'));

  it.each(sharedNames('nandtool/cases').filter((name) => /invert|reverse/.test(name)))(
    'is mended in %s',
    (name) => {
      const text = new TextDecoder().decode(sharedBytes('nandtool/cases', name, 'config.toml'));
      const [right, wrong] = [text, exchanged(text)].map((each) => parseConfig(each).config);
      const raw = sharedBytes('nandtool/cases', name, 'raw.bin');
      const [best] = findVariants(memorySource(raw), wrong, wrong.layouts[0].name);
      const [mended, expected] = [best.layout, right.layouts[0]].map((layout) => decodeAll(layout, raw));
      expect(mended.codewords).toEqual({ ...expected.codewords, uncorrectable: 0 });
      expect(sameBytes(mended.data, expected.data)).toBe(true);
    },
  );
});
