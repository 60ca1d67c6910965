/** Chips of every controller, mostly in sizes and strengths that no outside sample has. */
import type { PresetParameters } from '../../../../presets';
import { Random } from '../../../../core/random';
import { hammingParity } from './codes';
import * as write from './controllers';
import { Page, span, type Bch } from './page';

export interface ReferenceChip {
  name: string;
  preset: string;
  parameters: PresetParameters & { pageSize: number; oobSize: number };
  writer: write.Writer;
  dataPerPage: number;
}

/** `setting` reads as "PRESET PAGE+OOB ECC [VARIANT]". */
function chip(
  setting: string,
  writer: write.Writer,
  { dataPerPage = 0, ...more } = {} as never,
): ReferenceChip {
  const [preset, sizes, ecc, variant] = setting.split(' ');
  const [pageSize, oobSize] = sizes.split('+').map(Number);
  return {
    name: [setting, ...Object.entries(more).flat()].join(' '),
    preset,
    parameters: { pageSize, oobSize, ecc, variant, ...more },
    writer,
    dataPerPage: dataPerPage || pageSize,
  };
}

const bch = (t: number, poly: number, order: Bch['order'] = 'msb', masked = false) => ({
  t,
  poly,
  order,
  masked,
});
const masked = (t: number, poly: number, order?: Bch['order']) => bch(t, poly, order, true);
const repeat = (count: number, data: number, free = 0) => span(0, count).map(() => [data, free]);
const marvell = (sizes: number[][], linuxPitch = 0) =>
  write.chunks(sizes, bch(16, 0x8003, 'nibble'), 30, { linuxPitch });
const [x16, throughLinux] = [{ busWidth: 16 }, true];

// prettier-ignore
export const KNOWN_CODE_CHIPS = [
  chip('qcom_nandc 2048+128 bch4', write.qualcomm('bch4')),
  chip('qcom_nandc 4096+128 rs4', write.qualcomm('rs4')),
  chip('qcom_nandc 8192+448 bch8', write.qualcomm('bch8')),
  chip('qcom_nandc 2048+64 bch4', write.qualcomm('bch4', { w: 2 }), x16),
  chip('qcom_nandc 2048+64 rs4', write.qualcomm('rs4', { w: 2 }), x16),
  chip('qcom_nandc 4096+256 bch8', write.qualcomm('bch8', { w: 2 }), x16),
  chip('qcom_nandc 4096+224 bch8 boot', write.qualcomm('bch8', { U: 512 })),
  chip('qcom_nandc 2048+64 bch4 linux-raw', write.qualcomm('bch4', { throughLinux })),
  chip('qcom_nandc 4096+224 bch8 linux-raw', write.qualcomm('bch8', { throughLinux, w: 2 }), x16),
  chip('qcom_nandc 2048+64 rs4 boot-linux-raw', write.qualcomm('rs4', { throughLinux, U: 512 })),
  chip('qcom_nandc 2048+64 bch4 boot-linux-raw-516', write.cutByKernel(write.qualcomm('bch4', { U: 512 }), 528)),
  chip('qcom_nandc 2048+128 bch4 linux-raw-other-ecc', write.cutByKernel(write.qualcomm('bch4'), 532)),
  chip('qcom_nandc 4096+224 rs4 boot-linux-raw-other-ecc', write.cutByKernel(write.qualcomm('rs4', { U: 512 }), 532)),
  chip('linux_hamming 256+8 hamming', write.hamming(256, 'linux', [0, 1, 2])),
  chip('linux_hamming 512+16 hamming/256', write.hamming(256, 'linux', [0, 1, 2, 3, 6, 7])),
  chip('linux_hamming 512+16 hamming/512 smartmedia', write.hamming(512, 'smartmedia', [0, 1, 2])),
  chip('smartmedia 512+16 hamming', write.hamming(256, 'smartmedia', [13, 14, 15, 8, 9, 10])),
  chip('linux_hamming 2048+64 hamming/512', write.hamming(512, 'linux', span(40, 12))),
  chip('linux_hamming 4096+128 hamming/256 smartmedia', write.hamming(256, 'smartmedia', span(80, 48))),
  chip('linux_bch 2048+64 bch1/512', write.bchAtEnd(512, masked(1, 0x201b))),
  chip('linux_bch 2048+128 bch4/256', write.bchAtEnd(256, masked(4, 0x1053))),
  chip('linux_bch 4096+224 bch16/512', write.bchAtEnd(512, masked(16, 0x201b))),
  chip('linux_bch 4096+224 max', write.bchAtEnd(1024, masked(31, 0x402b), 55)),
  chip('linux_bch 2048+128 max maximized', write.bchAtEnd(1024, masked(36, 0x402b), 63)),
  chip('linux_bch 2048+128 bch8', write.believing(64, write.bchAtEnd(512, masked(8, 0x201b))), { usedOob: 64 }),
  chip('linux_hamming 2048+128 hamming/256', write.hamming(256, 'linux', span(40, 24)), { usedOob: 64 }),
  chip('davinci 4096+224 rs4', write.reedSolomon('davinci', (_, i) => span(4096 + 48 + 10 * i, 10)), { usedOob: 128 }),
  chip('linux_bch 8192+640 bch40/1024', write.bchAtEnd(1024, masked(40, 0x402b))),
  chip('imx_gpmi 2048+128 bch18', write.gpmi(512, bch(18, 0x201b))),
  chip('imx_gpmi 4096+224 bch16', write.gpmi(512, bch(16, 0x201b))),
  chip('imx_gpmi 2048+64 bch4', write.gpmi(512, bch(4, 0x201b))),
  chip('imx_gpmi 2048+64 bch8 no-swap', write.gpmi(512, bch(8, 0x201b), 'no-swap')),
  chip('imx_gpmi 2048+128 bch18 linux-raw', write.gpmi(512, bch(18, 0x201b), 'linux')),
  chip('imx_gpmi 2048+64 bch8 no-swap-linux-raw', write.gpmi(512, bch(8, 0x201b), 'no-swap-linux')),
  chip('omap_gpmc 2048+64 hamming', write.hamming(512, 'omap', span(1, 12))),
  chip('omap_gpmc 4096+128 hamming', write.hamming(512, 'omap', span(2, 24)), x16),
  chip('omap_gpmc 2048+64 bch4', write.omapBch(bch(4, 0x201b), 2, 8)),
  chip('omap_gpmc 2048+64 bch8', write.omapBch(bch(8, 0x201b), 2, 14)),
  chip('omap_gpmc 4096+224 bch16', write.omapBch(bch(16, 0x201b), 2, 26)),
  chip('omap_gpmc 2048+64 bch4 software', write.omapBch(masked(4, 0x201b), 2, 8)),
  chip('omap_gpmc 4096+128 bch8 software', write.omapBch(masked(8, 0x201b), 2, 14)),
  chip('brcmnand 2048+64 bch8', write.broadcom(512, bch(8, 0x5803))),
  chip('brcmnand 512+16 bch4 v4', write.broadcom(512, bch(4, 0x201b))),
  chip('brcmnand 4096+224 bch12', write.broadcom(512, bch(12, 0x5803))),
  chip('brcmnand 4096+218 bch8 v4', write.broadcom(512, bch(8, 0x201b), 16)),
  chip('brcmnand 2048+128 bch4 v5-oob16', write.broadcom(512, bch(4, 0x5803), 16)),
  chip('brcmnand 4096+256 bch8 v5-oob27', write.broadcom(512, bch(8, 0x5803), 27)),
  chip('brcmnand 8192+640 bch16 v5-oob32', write.broadcom(512, bch(16, 0x5803), 32)),
  chip('mediatek_nfi 4096+256 bch12/512', write.mediatek(512, 28, bch(12, 0x201b, 'lsb'), { f: 8 })),
  chip('mediatek_nfi 2048+64 bch12/1024', write.mediatek(1024, 32, bch(12, 0x4443, 'lsb'), { f: 8 })),
  chip('mediatek_nfi 4096+256 bch32 mt8167-scrambled', write.mediatek(1024, 64, bch(32, 0x4443, 'lsb'), { f: 8, scrambled: true })),
  chip('atmel_pmecc 4096+224 bch8/512', write.bchAtEnd(512, bch(8, 0x201b, 'lsb'))),
  chip('atmel_pmecc 2048+64 bch12/1024', write.bchAtEnd(1024, bch(12, 0x4443, 'lsb'))),
  chip('atmel_pmecc 8192+512 bch32/1024', write.bchAtEnd(1024, bch(32, 0x4443, 'lsb'))),
  chip('atmel_pmecc 4096+224 bch8/512 sama5d4', write.bchAtEnd(512, masked(8, 0x201b, 'lsb'))),
  chip('sunxi_nand 2048+64 bch16', write.sunxi(16)),
  chip('sunxi_nand 4096+224 bch24 scrambled', write.sunxi(24, 64)),
  chip('sunxi_nand 16384+1664 bch56 scrambled', write.sunxi(56, 128)),
  chip('sunxi_nand 4096+256 bch24 h6', write.sunxiH6(24, [32, 32, 24, 0])),
  chip('sunxi_nand 8192+744 bch44', write.sunxi(44)),
  chip('sunxi_boot0 2048+64 bch24 1k', write.chunks(repeat(1, 1024, 4), bch(24, 0x5803, 'lsb'), 42, { seed: 0x4a80 }), { dataPerPage: 1024 }),
  chip('sunxi_boot0 4096+224 bch16 4k-plain', write.chunks(repeat(4, 1024, 4), bch(16, 0x5803, 'lsb'), 28)),
  chip('amlogic_meson 2048+64 bch8/512', write.chunks(repeat(4, 512, 2), masked(8, 0x402b), 14)),
  chip('davinci 2048+64 rs4', write.reedSolomon('davinci')),
  chip('davinci 4096+224 rs4', write.reedSolomon('davinci')),
  chip('davinci 512+16 rs4', write.reedSolomon('davinci', () => [0, 1, 2, 3, 4, 6, 7, 13, 14, 15].map((k) => 512 + k))),
  chip('davinci 2048+64 rs4 dm365-rom', write.reedSolomon('davinci', (_, i) => span(2048 + 16 * i + 6, 10))),
  chip('davinci 2048+64 rs4 legacy', write.davinciLegacy),
  chip('davinci 2048+64 hamming', write.hamming(512, 'davinci', span(40, 12))),
  chip('kirkwood_boot 4096+128 rs4', write.reedSolomon('kirkwood')),
  chip('marvell_nfc 4096+128 bch4', marvell(repeat(2, 2048, 32))),
  chip('marvell_nfc 8192+256 bch4', marvell(repeat(4, 2048))),
  chip('marvell_nfc 2048+128 bch8', marvell([[1024, 0], [1024, 32]])),
  chip('marvell_nfc 2048+128 bch8 free64', marvell([[1024, 0], [1024, 64]])),
  chip('marvell_nfc 4096+224 bch8', marvell([...repeat(4, 1024), [0, 64]])),
  chip('marvell_nfc 8192+448 bch8', marvell([...repeat(8, 1024), [0, 160]])),
  chip('marvell_nfc 2048+128 bch12', marvell([...repeat(2, 704), [640, 0]])),
  chip('marvell_nfc 4096+224 bch12', marvell([...repeat(5, 704), [576, 32]])),
  chip('marvell_nfc 8192+448 bch12', marvell([...repeat(11, 704), [448, 64]])),
  chip('marvell_nfc 4096+320 bch16/512', marvell([...repeat(8, 512), [0, 32]])),
  chip('marvell_nfc 4096+224 bch8 linux-raw', marvell([...repeat(4, 1024), [0, 64]], 32)),
  chip('rockchip_idb 2048+64 bch8', write.chunks(repeat(4, 512, 3), masked(8, 0x25af, 'lsb'), 13)),
  chip('arasan 2048+64 bch4', write.arasan(512, bch(4, 0x201b))),
  chip('arasan 4096+224 bch12', write.arasan(512, bch(12, 0x201b))),
  chip('zynq_pl35x 2048+64 hamming', write.hamming(512, 'zynq', span(52, 12))),
  chip('zynq_pl35x 512+16 hamming', write.hamming(512, 'zynq', [0, 1, 2])),
  chip('stm32_fmc2 2048+64 hamming', write.hamming(512, 'stm32', span(2, 12))),
  chip('plain_bch 4096+224 bch12', write.bchAtEnd(512, bch(12, 0x201b))),
];

const reversedHamming = (bytes) => hammingParity(bytes, 'davinci').reverse();

/** Only the positions of these are published, so each gets a code that no preset can know. */
// prettier-ignore
export const UNKNOWN_CODE_CHIPS = [
  chip('imx_gpmi 8192+640 bch44', write.gpmi(1024, bch(44, 0x4443))),
  chip('imx_gpmi 2048+128 bch24/1024', write.gpmi(1024, bch(24, 0x4053))),
  chip('brcmnand 4096+224 bch24/1024', write.broadcom(1024, bch(24, 0x40a9))),
  chip('brcmnand 2048+64 hamming', write.hamming(512, '', [0, 16, 32, 48].flatMap((k) => span(k + 6, 3)), reversedHamming)),
  chip('marvell_nfc 2048+64 hamming', write.hamming(256, '', span(40, 24), (bytes) => hammingParity(bytes, 'smartmedia').reverse())),
  chip('mediatek_nfi 2048+64 bch4 mt7621', write.mediatek(512, 16, bch(4, 0x2027), { f: 8 })),
  chip('mediatek_nfi 2048+64 bch4 mt7622', write.mediatek(512, 16, bch(4, 0x201b, 'lsb'), { swap: true })),
  chip('mediatek_nfi 2048+128 bch12 mt7622-snfi', write.mediatek(512, 28, bch(12, 0x201b, 'lsb'))),
  chip('mediatek_nfi 4096+224 bch24/1024 mt2701', write.mediatek(1024, 56, bch(24, 0x4443, 'lsb'), { swap: true })),
  chip('mediatek_nfi 2048+128 bch12/512 mt2701', write.mediatek(512, 32, bch(12, 0x4039), { swap: true })),
  chip('amlogic_meson 4096+224 bch30', write.chunks(repeat(4, 1024, 2), masked(30, 0x4443), 54)),
  chip('amlogic_meson 2048+64 bch8/1024', write.chunks(repeat(2, 1024, 2), masked(8, 0x40af, 'lsb'), 14)),
  chip('denali 2048+64 bch8 socfpga', write.chunks(repeat(4, 512), bch(8, 0x201b, 'lsb'), 14, { skip: 2 })),
  chip('denali 4096+224 bch15 socfpga', write.chunks(repeat(8, 512), masked(15, 0x2035), 26, { skip: 2 })),
  chip('denali 4096+224 bch24 uniphier', write.chunks(repeat(4, 1024), bch(24, 0x405f, 'lsb'), 42, { skip: 8 })),
  chip('denali 2048+64 bch8 socfpga-linux-raw', write.chunks(repeat(4, 512), bch(8, 0x2053), 14, { skip: 2, linuxPitch: 14 })),
  chip('rockchip_nfc 2048+64 bch16', write.chunks(repeat(2, 1024, 4), bch(16, 0x402b), 28)),
  chip('rockchip_nfc 8192+640 bch40', write.chunks(repeat(8, 1024, 4), masked(40, 0x407b), 70)),
  chip('rockchip_nfc 4096+224 bch24 linux-raw', write.rockchipThroughLinux(bch(24, 0x4443, 'lsb'))),
  chip('mediatek_nfi 4096+218 bch10 mt7621', write.mediatek(512, 26, bch(10, 0x201b, 'lsb'), { f: 8 })),
  chip('mediatek_nfi 4096+496 bch24 mt7986-snfi', write.mediatek(1024, 122, bch(24, 0x4443, 'lsb'), { swap: true })),
  chip('marvell_nfc 512+16 hamming', write.hamming(256, '', span(8, 6), (bytes) => hammingParity(bytes, 'smartmedia').reverse())),
  chip('realtek_rtl93xx 2048+64 bch6', write.slotted(bch(6, 0x2027), (i) => span(24 + 10 * i, 10), (i) => span(6 * i, 6))),
  chip('atheros_ar934x 2048+64 bch4', write.slotted(bch(4, 0x25af, 'lsb'), (i) => span(20 + 7 * i, 7))),
  chip('fsl_elbc 2048+64 hamming', write.hamming(512, '', [0, 16, 32, 48].flatMap((k) => span(k + 8, 3)), reversedHamming)),
  chip('fsl_ifc 2048+64 bch4', write.slotted(bch(4, 0x402b), (i) => span(8 + 8 * i, 8), undefined, 8)),
  chip('fsl_ifc 4096+224 bch8', write.slotted(bch(8, 0x2053), (i) => span(8 + 16 * i, 16))),
  chip('stm32_fmc2 4096+224 bch8', write.slotted(bch(8, 0x201b, 'lsb'), (i) => span(2 + 13 * i, 13))),
  chip('imx_nfc 2048+64 hamming', write.mxc(16, (page, step, slice) => page.protect(1, reversedHamming, step, slice.slice(6, 9)))),
  chip('imx_nfc 2048+64 bch4', write.mxc(16, (page, step, slice) => page.bch(bch(4, 0x201b), [...step, ...slice.slice(0, 7)], slice.slice(7)))),
  chip('imx_nfc 4096+218 bch8 linux-raw', write.mxc(26, (page, step, slice) => page.bch(bch(8, 0x201b), step, slice.slice(7, 25)), true)),
  chip('vybrid_nfc 2048+64 bch24', write.vybrid(bch(24, 0x8003))),
  chip('vybrid_nfc 2048+64 bch32 linux-raw', write.vybrid(bch(32, 0x8003, 'lsb'), true)),
  chip('spi_nand 2048+128 bch8 micron', write.slotted(masked(8, 0x201b), (i) => span(64 + 16 * i, 16), (i) => span(32 + 8 * i, 8))),
  chip('spi_nand 2048+128 bch8 paragon', write.slotted(masked(8, 0x201b, 'lsb'), (i) => span(6 + 15 * i, 13), (i) => span(4 + 15 * i, 2))),
];

export const WEAR = {
  none: () => 0,
  /** A flip in a quarter of the codewords. */
  light: (_: number, random: Random) => Number(random.below(4) === 0),
  /** Any number up to t. */
  heavy: (t: number, random: Random) => random.below(t + 1),
  /** No codeword is clean. */
  total: (t: number, random: Random) => 1 + random.below(t),
  limit: (t: number) => t,
};

/** Noise, text and constant runs, as firmware holds them. */
function firmware(length: number, random: Random): Uint8Array {
  const bytes = random.bytes(length);
  for (let at = 0; at < length;) {
    const run = bytes.subarray(at, (at += 100 + random.below(600)));
    const kind = random.below(8);
    if (kind === 0) run.fill(random.pick([0, 0xff]));
    else if (kind < 3) run.set(run.map((byte) => 0x61 + (byte % 26)));
  }
  return bytes;
}

/** Every eighth page is left erased. */
export function writeChip(chip: ReferenceChip, pageCount: number, wear = WEAR.light, seed = 1) {
  const random = new Random(seed);
  const { pageSize, oobSize } = chip.parameters;
  const pages = span(0, pageCount).map((number) => {
    const page = new Page(pageSize, oobSize, number, random, (t) => wear(t, random));
    const data = firmware(chip.dataPerPage, random);
    if (number % 8 === 7) data.fill(0xff);
    else chip.writer(page, data);
    return { page, data };
  });
  return {
    raw: new Uint8Array(Buffer.concat(pages.map(({ page }) => page.bytes))),
    data: new Uint8Array(Buffer.concat(pages.map(({ data }) => data))),
    flips: pages.reduce((sum, { page }) => sum + page.flips, 0),
  };
}
