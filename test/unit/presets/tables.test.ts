/** The worked examples of the controllers' descriptions, as literal offsets. */
import { describe, expect, it } from 'vitest';
import { Encoder } from '../../../core/ecc/encoder';
import { keyPages } from '../../../core/ecc/keystream';
import { outputLayout } from '../../../core/layout/layout';
import { bitLength } from '../../../core/layout/ranges';
import { layoutFor } from './support';

const shown = (ranges) => ranges.map(({ start, end }) => `[${start / 8},${end / 8})`).join(' ');
const messages = ({ codewords }) => codewords.map(({ message }) => shown(message));
const parities = ({ codewords }) => codewords.map(({ parity }) => shown(parity));
const inSpare = ({ codewords, geometry }) =>
  codewords.map(({ parity }) => parity[0].start / 8 - geometry.pageSize);
const hex = (bytes) => Buffer.from(bytes).toString('hex').toUpperCase();

function parityOfZeros(layout) {
  const [{ start, end }] = layout.codewords[0].parity;
  const zeros = new Uint8Array(bitLength([...layout.user, ...layout.spare]) / 8);
  return hex(
    new Encoder(outputLayout(layout, { withSpare: layout.spare.length > 0 }))
      .encode(zeros, 0)
      .subarray(start / 8, end / 8),
  );
}

describe('Qualcomm', () => {
  it('lays out BCH4 on 2048+64', () => {
    const layout = layoutFor('qcom_nandc', 2048, 64);
    expect(messages(layout)).toEqual([
      '[0,464) [465,517)',
      '[528,992) [993,1045)',
      '[1056,1520) [1521,1573)',
      '[1584,2048) [2049,2101)',
    ]);
    expect(parities(layout)).toEqual(['[517,524)', '[1045,1052)', '[1573,1580)', '[2101,2108)']);
    expect(shown(layout.spare)).toBe('[2085,2101)');
  });

  it('ends BCH8 on 4096+224 with a short codeword', () => {
    const layout = layoutFor('qcom_nandc', 4096, 224);
    expect([shown(layout.user.slice(-2)), shown(layout.spare), parities(layout)[7]]).toEqual([
      '[3724,4096) [4097,4209)',
      '[4209,4241)',
      '[4241,4254)',
    ]);
  });

  it.each([
    [2048, 464, 452, 16],
    [4096, 400, 372, 32],
    [8192, 272, 212, 64],
  ])('has its gaps on %i-byte pages at %i and %i, and %i free bytes', (page, gap4, gap8, free) => {
    const [four, eight] = ['bch4', 'bch8'].map((ecc) => layoutFor('qcom_nandc', page, page / 16, { ecc }));
    expect([four.user[0].end / 8, eight.user[0].end / 8, bitLength(four.spare) / 8]).toEqual([
      gap4,
      gap8,
      free,
    ]);
  });

  it.each([
    ['bch4', '[518,526)'],
    ['rs4', '[518,528)'],
    ['bch8', '[518,532)'],
  ])('has %s parity at %s on a 16-bit bus', (ecc, range) => {
    expect(parities(layoutFor('qcom_nandc', 2048, 128, { ecc, busWidth: 16 }))[0]).toBe(range);
  });

  it('protects 512 bytes in a boot partition', () => {
    const layout = layoutFor('qcom_nandc', 2048, 64, { ecc: 'rs4', variant: 'boot' });
    expect([messages(layout)[0], parities(layout)[0], layout.spare]).toEqual([
      '[0,464) [465,513)',
      '[513,523)',
      [],
    ]);
  });

  it('is rearranged by a raw read through Linux', () => {
    const layout = layoutFor('qcom_nandc', 2048, 64, { variant: 'linux-raw' });
    expect(inSpare(layout)).toEqual([1, 13, 25, 53]);
    expect(messages(layout)).toEqual(['[0,516)', '[516,1032)', '[1032,1548)', '[1548,2048) [2085,2101)']);
  });
});

describe('i.MX', () => {
  it.each([
    [2048, 64, 8, 1999, 0, 2110],
    [2048, 128, 18, 1950, 2, 2175],
    [4096, 128, 8, 3995, 0, 4210],
    [4096, 224, 16, 3904, 0, 4314],
  ])(
    'takes on %i+%i strength %i, swaps data byte %i bit %i, and uses %i bytes',
    (page, oob, t, byte, bit, used) => {
      const { code, user, codewords, swaps } = layoutFor('imx_gpmi', page, oob);
      expect([code.t, swaps]).toEqual([t, [[0, page]]]);
      expect(bitLength(user) - (user.at(-1).end - 8 * page)).toBe(8 * byte + bit);
      expect(Math.ceil(codewords.at(-1).parity[0].end / 8)).toBe(used);
    },
  );

  it('lays out 2048+64', () => {
    const layout = layoutFor('imx_gpmi', 2048, 64);
    expect(shown(layout.user)).toBe('[10,522) [535,1047) [1060,1572) [1585,2097)');
    expect(parities(layout)).toEqual(['[522,535)', '[1047,1060)', '[1572,1585)', '[2097,2110)']);
  });

  it('ends its boot blocks at 1576 and 1862, and knows the key of page 0', () => {
    const end = (ecc) => layoutFor('imx_fcb', 2048, 64, { ecc }).codewords.at(-1).parity[0].end / 8;
    expect([end('bch40'), end('bch62')]).toEqual([1576, 1862]);
    const key = keyPages(layoutFor('imx_fcb', 2048, 64, { variant: 'randomized' }).scrambler, 2112);
    expect(hex(key.subarray(0, 8))).toBe('2BD4D22D55AAAC53');
    expect(key[34]).toBe(0x35 ^ 0xac ^ 0x55 ^ 0xd2 ^ 0x2b);
  });
});

describe('contiguous data', () => {
  it.each([
    ['linux_hamming', 2048, 64, {}, [40, 43]],
    ['linux_hamming', 4096, 128, { ecc: 'hamming/512' }, [80, 83]],
    ['linux_bch', 2048, 64, {}, [36, 43]],
    ['linux_bch', 2048, 64, { ecc: 'bch8' }, [12, 25]],
    ['linux_bch', 4096, 224, { ecc: 'bch8' }, [120, 133]],
    ['omap_gpmc', 2048, 64, { ecc: 'hamming' }, [1, 4]],
    ['omap_gpmc', 2048, 64, { ecc: 'bch4' }, [2, 10]],
    ['omap_gpmc', 2048, 64, {}, [2, 16, 30, 44]],
    ['omap_gpmc', 4096, 224, { ecc: 'bch16' }, [2, 28]],
    ['brcmnand', 2048, 64, { ecc: 'bch4', variant: 'v4' }, [9.5, 25.5]],
    ['brcmnand', 2048, 64, { ecc: 'bch4' }, [9, 25]],
    ['brcmnand', 2048, 64, { ecc: 'bch8' }, [2, 18]],
    ['atmel_pmecc', 2048, 64, { ecc: 'bch4' }, [36, 43]],
    ['atmel_pmecc', 4096, 224, { ecc: 'bch8/512' }, [120, 133]],
    ['atmel_pmecc', 4096, 224, { ecc: 'bch24/1024' }, [56, 98]],
    ['sunxi_nand', 2048, 64, {}, [4, 36]],
    ['sunxi_nand', 4096, 224, { ecc: 'bch24' }, [4, 50]],
    ['davinci', 2048, 64, {}, [24, 34]],
    ['davinci', 2048, 64, { variant: 'dm365-rom' }, [6, 22]],
    ['kirkwood_boot', 2048, 64, {}, [24, 34]],
    ['marvell_nfc', 2048, 64, {}, [32]],
  ])('%s on %i+%i with %o has parity from the spare bytes %o', (name, page, oob, more, starts) => {
    expect(inSpare(layoutFor(name, page, oob, more)).slice(0, starts.length)).toEqual(starts);
  });

  it('steps round the marker on small pages', () => {
    expect(parities(layoutFor('linux_hamming', 512, 16))).toEqual(['[512,515)', '[515,516) [518,520)']);
    expect(parities(layoutFor('davinci', 512, 16))).toEqual(['[512,517) [518,520) [525,528)']);
  });
});

describe('chunks back to back', () => {
  it('lays out MediaTek sectors, and swaps the marker', () => {
    const layout = layoutFor('mediatek_nfi', 2048, 64, { variant: 'mt7622' });
    expect([messages(layout)[1], shown([layout.spare[1]]), parities(layout)[1], layout.swaps]).toEqual([
      '[528,1041)',
      '[1040,1048)',
      '[1048,1055)',
      [[2048, 2096]],
    ]);
  });

  it('steps over the marker for Denali', () => {
    const layout = layoutFor('denali', 2048, 64);
    expect(messages(layout)).toEqual(['[0,512)', '[526,1038)', '[1052,1564)', '[1578,2048) [2050,2092)']);
    expect(parities(layout)[3]).toBe('[2092,2106)');
  });

  it('has a pitch of 1056 for Rockchip', () => {
    expect(messages(layoutFor('rockchip_nfc', 2048, 64))).toEqual(['[0,1028)', '[1056,2084)']);
  });
});

describe('a message of zeros', () => {
  it.each([
    ['linux_bch', { ecc: 'bch4' }, '2813CC3996AC7F'],
    ['linux_bch', { ecc: 'bch8' }, 'EF512E09ED939AC29779E524B5'],
    ['atmel_pmecc', { ecc: 'bch8/512', variant: 'sama5d4' }, 'F78A7490B7C95943E99EA724AD'],
    ['amlogic_meson', {}, 'D82644657F2F2B971B6C533A999E'],
    ['linux_hamming', {}, 'FFFFFF'],
  ])('stores the mask under %s with %o', (name, more, mask) => {
    expect(parityOfZeros(layoutFor(name, 2048, 64, more))).toBe(mask);
  });
});

describe('bad blocks', () => {
  it.each([
    ['linux_bch', 2048, 64, {}, [2048, 1]],
    ['linux_bch', 2048, 64, { busWidth: 16 }, [2048, 2]],
    ['linux_hamming', 512, 16, {}, [517, 1]],
    ['strip_spare', 512, 16, { busWidth: 16 }, [512, 2]],
    ['strip_spare', 2048, 64, { variant: 'spi-nand' }, [2048, 2]],
    ['qcom_nandc', 4096, 224, { busWidth: 16 }, [4096, 2]],
    ['qcom_nandc', 2048, 64, { variant: 'linux-raw' }, [2084, 1]],
    ['imx_gpmi', 2048, 64, {}, [2048, 1]],
    ['imx_gpmi', 2048, 64, { variant: 'no-swap' }, [0, 1]],
    ['mediatek_nfi', 2048, 64, { variant: 'mt7622-snfi' }, [512, 1]],
    ['rockchip_nfc', 2048, 64, {}, [2080, 1]],
    ['denali', 2048, 64, {}, [2048, 1]],
    ['amlogic_meson', 2048, 64, {}, undefined],
    ['marvell_nfc', 4096, 128, {}, undefined],
    ['davinci', 2048, 64, { variant: 'legacy' }, undefined],
    ['omap_gpmc', 512, 16, {}, undefined],
  ])('%s on %i+%i with %o has its marker at %o', (name, page, oob, more, place) => {
    const { marker } = layoutFor(name, page, oob, more);
    expect(marker && [marker.offset, marker.width]).toEqual(place);
  });

  it.each([
    ...['linux_bch', 'linux_hamming'].map((name) => [name, ['Bbt0', '1tbB', 'page', 2056, 2060, 0, 4]]),
    ...['imx_gpmi', 'brcmnand', 'denali', 'sunxi_nand'].map((name) => [
      name,
      ['Bbt0', '1tbB', 'data', 0, 4, 5, 4],
    ]),
    ['marvell_nfc', ['MVBbt0', '1tbBVM', 'page', 2056, 2062, 0, 8]],
  ])('%s looks for the table %o', (name, expected) => {
    const table = layoutFor(name, 2048, 64).badBlockTable;
    const { mainSignature, mirrorSignature, signatureIn, signatureOffset, versionOffset, tableOffset } =
      table;
    expect([
      mainSignature,
      mirrorSignature,
      signatureIn,
      signatureOffset,
      versionOffset,
      tableOffset,
      table.blocks,
    ]).toEqual(expected);
  });
});
