import type { Controller } from '../controller';
import { amlogicMeson } from './amlogic-meson';
import { arasan } from './arasan';
import { atherosAr934x } from './atheros-ar934x';
import { atmelPmecc } from './atmel-pmecc';
import { brcmnand } from './brcmnand';
import { davinci } from './davinci';
import { denali } from './denali';
import { fslElbc } from './fsl-elbc';
import { fslIfc } from './fsl-ifc';
import { imxFcb } from './imx-fcb';
import { imxGpmi } from './imx-gpmi';
import { imxNfc } from './imx-nfc';
import { kirkwoodBoot } from './kirkwood-boot';
import { linuxBch } from './linux-bch';
import { linuxSoftwareHamming } from './linux-hamming';
import { marvellNfc } from './marvell-nfc';
import { mediatekNfi } from './mediatek-nfi';
import { nuvotonNuc970 } from './nuvoton-nuc970';
import { omapGpmc } from './omap-gpmc';
import { plainBch } from './plain-bch';
import { ps2MemoryCard } from './ps2-memory-card';
import { qcomNandc } from './qcom-nandc';
import { realtekRtl93xx } from './realtek-rtl93xx';
import { rockchipIdb } from './rockchip-idb';
import { rockchipNfc } from './rockchip-nfc';
import { samsungS5pv210 } from './samsung-s5pv210';
import { spiNand } from './spi-nand';
import { stm32Fmc2 } from './stm32-fmc2';
import { smartmedia } from './smartmedia';
import { stripSpare } from './strip-spare';
import { sunxiBoot0 } from './sunxi-boot0';
import { sunxiNand } from './sunxi-nand';
import { vybridNfc } from './vybrid-nfc';
import { yaffs1 } from './yaffs1';
import { zynqPl35x } from './zynq-pl35x';

/** In order of preference: of two presets that decode a dump equally well, the earlier is chosen. */
export const CONTROLLERS: readonly Controller[] = [
  qcomNandc,
  linuxBch,
  linuxSoftwareHamming,
  imxGpmi,
  imxFcb,
  omapGpmc,
  brcmnand,
  mediatekNfi,
  atmelPmecc,
  sunxiNand,
  sunxiBoot0,
  amlogicMeson,
  davinci,
  marvellNfc,
  kirkwoodBoot,
  denali,
  rockchipNfc,
  rockchipIdb,
  nuvotonNuc970,
  samsungS5pv210,
  ps2MemoryCard,
  yaffs1,
  arasan,
  zynqPl35x,
  stm32Fmc2,
  realtekRtl93xx,
  atherosAr934x,
  fslElbc,
  fslIfc,
  imxNfc,
  vybridNfc,
  smartmedia,
  plainBch,
  spiNand,
  stripSpare,
];
