import { describe, expect, it } from 'vitest';
import { resolvePreset } from '../../../presets';
import { adviseEcc, isStrongEnough, weakerThanNeeded } from '../../../presets/advisor';
import { layoutFor } from './support';

const need = (strength, step) => ({ strength, step });
const advise = (name, pageSize, oobSize, wanted?, more = {}) =>
  adviseEcc(name, { pageSize, oobSize, ...more }, wanted);

describe('a preset', () => {
  it.each([
    [
      'qcom_nandc',
      2048,
      64,
      { ecc: 'bch8' },
      /needs 80 OOB bytes for bch8 on 2048-byte pages, but there are 64. Use --ecc bch4 or rs4/,
    ],
    ['qcom_nandc', 2048, 32, {}, /needs 64 OOB bytes/],
    ['qcom_nandc', 512, 16, {}, /pages of 2048, 4096 or 8192 bytes, not 512/],
    ['qcom_nandc', 4096, 256, { ecc: 'bch16' }, /no mode bch16.*bch4, bch8 or rs4/],
    ['qcom_nandc', 2048, 64, { variant: 'sbl' }, /no variant "sbl". Use --variant standard, boot/],
    ['qcom_nandc', 2048, 64, { busWidth: 32 }, /8 or 16/],
    ['qcom_nandc', 2048, 64, { ecc: 'strong' }, /not an ECC mode/],
    ['qcom_nandc', 2048, undefined, {}, /needs the page and OOB sizes/],
    ['qcom', 2048, 64, {}, /no preset "qcom"/],
    ['linux_hamming', 4096, 224, {}, /no layout for pages of 4096\+224.*8, 16, 64 and 128/],
    ['linux_hamming', 4096, 64, { ecc: 'hamming/256' }, /no mode hamming\/256/],
    ['linux_bch', 512, 16, {}, /needs 64 OOB bytes/],
    ['linux_bch', 2048, 64, { ecc: 'bch10/512' }, /needs 70 OOB bytes/],
    ['imx_gpmi', 2048, 64, { ecc: 'bch7' }, /no mode bch7/],
    ['imx_gpmi', 8192, 640, { ecc: 'bch8/512' }, /no mode bch8\/512/],
    ['imx_gpmi', 8192, 640, { variant: 'metadata-parity' }, /no layout/],
    ['linux_bch', 2048, 64, { variant: 'maximized' }, /no layout/],
    ['linux_bch', 4096, 218, { variant: 'maximized' }, /no layout/],
    ['linux_bch', 2048, 64, { usedOob: 128 }, /only 64 OOB bytes/],
    ['brcmnand', 4096, 218, { ecc: 'bch12', variant: 'v4' }, /no mode bch12/],
    ['mediatek_nfi', 8192, 1024, { ecc: 'bch64', variant: 'mt2712' }, /no mode bch64/],
    ['omap_gpmc', 2048, 64, { ecc: 'bch16' }, /needs 106 OOB bytes/],
    ['omap_gpmc', 4096, 224, { ecc: 'bch16', variant: 'software' }, /no mode bch16/],
    ['mediatek_nfi', 4096, 256, { ecc: 'bch14', variant: 'mt7621' }, /no mode bch14/],
    ['mediatek_nfi', 4096, 256, { ecc: 'bch28', variant: 'mt7986-snfi' }, /no mode bch28/],
    ['atmel_pmecc', 4096, 224, { ecc: 'bch16' }, /no mode bch16/],
    ['sunxi_nand', 2048, 64, { ecc: 'bch24', variant: 'standard' }, /needs 92 OOB bytes/],
    ['amlogic_meson', 4096, 256, { ecc: 'bch24/512' }, /no mode bch24\/512/],
    ['marvell_nfc', 4096, 128, { ecc: 'bch8' }, /needs 214 OOB bytes/],
    ['denali', 4096, 224, { ecc: 'bch24', variant: 'socfpga' }, /no mode bch24/],
    ['rockchip_nfc', 2048, 64, { ecc: 'bch24' }, /needs 92 OOB bytes/],
  ])('%s refuses %i+%i with %o', (name, pageSize, oobSize, more, message) => {
    expect(() => resolvePreset(name, { pageSize, oobSize, ...more })).toThrow(message);
  });

  it.each([
    ['qcom_nandc', 2048, 64, {}, 'bch4'],
    ['qcom_nandc', 2048, 128, {}, 'bch8'],
    ['linux_bch', 4096, 224, {}, 'bch4/512'],
    ['imx_gpmi', 8192, 448, {}, 'bch16/512'],
    ['imx_gpmi', 8192, 744, {}, 'bch52'],
    ['mediatek_nfi', 4096, 256, {}, 'bch32/1024'],
    ['mediatek_nfi', 2048, 128, { variant: 'mt7621' }, 'bch12'],
    ['mediatek_nfi', 4096, 218, { variant: 'mt7621' }, 'bch10'],
    ['mediatek_nfi', 8192, 992, { variant: 'mt2712' }, 'bch60/1024'],
    // 40 would fit, and put the marker in parity.
    ['imx_gpmi', 16384, 1152, {}, 'bch38'],
    ['sunxi_nand', 8192, 664, {}, 'bch40'],
    ['rockchip_nfc', 2048, 64, {}, 'bch16'],
  ])("%s on %i+%i with %o takes its driver's %s", (name, page, oob, more, ecc) => {
    expect(advise(name, page, oob, undefined, more).usual.name).toBe(ecc);
  });
});

describe('the advisor', () => {
  it.each([
    ['qcom_nandc', 2048, 128, need(4, 512), 'bch4'],
    ['qcom_nandc', 2048, 128, need(5, 512), 'bch8'],
    ['qcom_nandc', 2048, 64, need(8, 512), undefined],
    // As many corrections a page, but both the step and the strength are smaller.
    ['qcom_nandc', 4096, 224, need(16, 1024), undefined],
    ['qcom_nandc', 4096, 224, need(8, 1024), 'bch8'],
    ['atmel_pmecc', 4096, 224, need(24, 1024), 'bch24/1024'],
    ['atmel_pmecc', 2048, 64, need(4, 512), 'bch4/512'],
    ['denali', 4096, 224, need(12, 512), 'bch15'],
  ])('matches %s on %i+%i to %o with %s', (name, page, oob, wanted, weakest) => {
    expect(advise(name, page, oob, wanted).weakest?.name).toBe(weakest);
  });

  it.each([
    ['qcom_nandc', 4096, 224, 'bch8'],
    ['linux_bch', 2048, 64, 'bch17/1024'],
    ['linux_bch', 4096, 224, 'bch31/1024'],
    // 12 in 512 bytes ties with 24 in 1024, and the larger step wins.
    ['atmel_pmecc', 4096, 224, 'bch24/1024'],
  ])('maximizes %s on %i+%i to %s', (name, page, oob, strongest) => {
    expect(advise(name, page, oob).strongest.name).toBe(strongest);
  });

  it('lists the modes that do not fit, or are too weak', () => {
    const { settings } = advise('qcom_nandc', 2048, 64, need(8, 512));
    expect(settings.map(({ name, fits, strongEnough }) => [name, fits, strongEnough])).toEqual([
      ['bch4', true, false],
      ['bch8', false, true],
      ['rs4', true, false],
    ]);
  });

  it('wants both as many corrections a page and as many a step', () => {
    expect(isStrongEnough(need(16, 1024), need(8, 512))).toBe(true);
    expect(isStrongEnough(need(12, 1024), need(8, 512))).toBe(false);
    expect(isStrongEnough(need(12, 512), need(24, 1024))).toBe(false);
  });

  it('warns of a layout that corrects less than the chip asks for', () => {
    const layout = layoutFor('qcom_nandc', 2048, 64);
    expect(weakerThanNeeded(layout, need(4, 512))).toBeUndefined();
    expect(weakerThanNeeded(layout, need(8, 512))).toMatch(
      /asks for 8 bits in 512 bytes.*only 4 bits in 512/,
    );
    expect(weakerThanNeeded(layoutFor('strip_spare', 2048, 64), need(1, 512))).toMatch(/corrects nothing/);
  });
});
