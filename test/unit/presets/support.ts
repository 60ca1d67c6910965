import { ADDRESS_FLIP, popCount } from '../../../core/binary/bits';
import { parityBits, strength } from '../../../core/codes/codes';
import { Decoder } from '../../../core/ecc/decoder';
import { Encoder } from '../../../core/ecc/encoder';
import { countVerdicts } from '../../../core/ecc/verdict';
import { outputPageSize, rawPageSize } from '../../../core/layout/layout';
import type { Layout } from '../../../core/layout/model';
import { bitLength, sliceStream, storedRanges } from '../../../core/layout/ranges';
import type { Random } from '../../../core/random';
import { resolvePreset, type PresetParameters } from '../../../presets';
import { CONTROLLERS } from '../../../presets/controllers';
import { buildLayout, chooseSetting, fittingModes } from '../../../presets/settings';

/** The preset and parameters that read each sample of the corpus. */
export const CORPUS_PRESETS: Record<string, [string, PresetParameters?]> = {
  'amlogic-bch8-4k': ['amlogic_meson'],
  'atmel-pmecc24-1k-4k': ['atmel_pmecc', { ecc: 'bch24' }],
  'atmel-pmecc4-2k': ['atmel_pmecc', { ecc: 'bch4' }],
  'brcm-bch4-m13-2k': ['brcmnand', { ecc: 'bch4', variant: 'v4' }],
  'brcm-bch4-m14-2k': ['brcmnand', { ecc: 'bch4' }],
  'device-atmel-pmecc-bch2': ['atmel_pmecc', { ecc: 'bch2' }],
  'device-broadcom-bch8-zero': ['brcmnand'],
  'device-davinci-rs4-ff': ['davinci'],
  'device-imx28-gpmi-bch8': ['imx_gpmi'],
  'device-imx28-gpmi-bch8-marker-swap': ['imx_gpmi'],
  'device-marvell-nfcv2-bch16': ['marvell_nfc'],
  'device-nandsim-yaffs2-hamming': ['linux_hamming', { variant: 'smartmedia' }],
  'device-nuvoton-nuc970-bch4': ['nuvoton_nuc970'],
  'device-plain-bch8-ff': ['plain_bch'],
  'device-ps2-memory-card': ['ps2_memory_card'],
  'device-s5pv210-bch16': ['samsung_s5pv210'],
  'device-yaffs1-hamming-512': ['yaffs1'],
  'imx-fcb-bch40': ['imx_fcb'],
  'imx-fcb-bch62': ['imx_fcb', { ecc: 'bch62' }],
  'kirkwood-rs-2k': ['kirkwood_boot'],
  'linux-swbch4-2k': ['linux_bch'],
  'mediatek-bch32-4k': ['mediatek_nfi'],
  'omap-bch8-2k': ['omap_gpmc', { variant: 'omap3-vendor' }],
  'omap-ham1-2k': ['omap_gpmc', { ecc: 'hamming', busWidth: 16 }],
  'openwrt-hamming-2k': ['linux_hamming'],
  'qcom-bch4-2k': ['qcom_nandc'],
  'qcom-bch8-2k': ['qcom_nandc'],
  'qcom-bch8-4k': ['qcom_nandc'],
  'qcom-rs-2k': ['qcom_nandc', { ecc: 'rs4' }],
  'qcom-rs-sbl-2k': ['qcom_nandc', { ecc: 'rs4', variant: 'boot' }],
  'rockchip-bch8-512': ['rockchip_idb'],
  'sunxi-bch40-8k-scrambled': ['sunxi_nand', { variant: 'scrambled-image' }],
  'sunxi-boot0-bch64': ['sunxi_boot0'],
};

export const presetLayout = (name: string, parameters: PresetParameters) =>
  resolvePreset(name, parameters).layouts[0];

/** Also for modes whose code is not known: those get the stand-in code of their controller. */
export function layoutFor(name: string, pageSize: number, oobSize: number, more: PresetParameters = {}) {
  const controller = CONTROLLERS.find((other) => other.name === name)!;
  return buildLayout(controller, chooseSetting(controller, { pageSize, oobSize, ...more }));
}

const USUAL_PAGES = [
  [256, 8],
  [512, 16],
  [2048, 64],
  [2048, 128],
  [4096, 128],
  [4096, 224],
  [4096, 256],
  [8192, 448],
  [8192, 640],
  [16384, 1280],
  [8192, 1024],
];

export function everySetting(controller) {
  return USUAL_PAGES.flatMap(([pageSize, oobSize]) =>
    ([8, 16] as const).flatMap((busWidth) => {
      const chip = { pageSize, oobSize, pagesPerBlock: 64, busWidth };
      return Object.keys(controller.variants).flatMap((variant) =>
        fittingModes(controller, chip, variant).map((ecc) => ({ chip, ecc, variant })),
      );
    }),
  );
}

export function decodeAll(layout: Layout, raw: Uint8Array) {
  const decoder = new Decoder(layout);
  const pages = raw.slice();
  const counts = countVerdicts(decoder.decode(pages, 0));
  return { ...counts, data: decoder.extract(pages) };
}

export const sameBytes = (a: Uint8Array, b: Uint8Array) => Buffer.compare(a, b) === 0;

export const differingBits = (a: Uint8Array, b: Uint8Array) =>
  a.reduce((sum, byte, i) => sum + popCount(byte ^ b[i]), 0);

/** Flips `flipsFor(t)` bits of every codeword, and gives their number. */
export function addFlips(layout: Layout, raw: Uint8Array, random: Random, flipsFor: (t: number) => number) {
  const { code, codewords, messageOrder } = layout;
  if (!code) return 0;
  let total = 0;
  for (let page = 0; page < raw.length; page += rawPageSize(layout.geometry)) {
    for (const { message, parity } of codewords) {
      // Hamming parity has padding between its bits.
      const parityRanges = code.kind === 'hamming' ? [] : sliceStream(parity, 0, parityBits(code));
      const ranges = [...storedRanges(message), ...parityRanges];
      const bits = new Set<number>();
      const count = flipsFor(strength(code));
      while (bits.size < count) bits.add(sliceStream(ranges, random.below(bitLength(ranges)))[0].start);
      for (const bit of bits) raw[page + (bit >> 3)] ^= 1 << ((bit ^ ADDRESS_FLIP[messageOrder]) & 7);
      total += count;
    }
  }
  return total;
}

/** Random data as a chip would hold it, by default with a flip in a quarter of the codewords. */
export function writtenChip(
  layout: Layout,
  pages: number,
  random: Random,
  flipsFor = () => Number(random.below(4) === 0),
) {
  const data = random.bytes(pages * outputPageSize(layout));
  const raw = new Encoder(layout).encode(data, 0);
  const flips = addFlips(layout, raw, random, flipsFor);
  return { data, raw, flips };
}
