import type { Controller } from '../controller';
import { amlogicMeson } from './amlogic-meson';
import { atmelPmecc } from './atmel-pmecc';
import { brcmnand } from './brcmnand';
import { davinci } from './davinci';
import { denali } from './denali';
import { imxFcb } from './imx-fcb';
import { imxGpmi } from './imx-gpmi';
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
import { rockchipIdb } from './rockchip-idb';
import { rockchipNfc } from './rockchip-nfc';
import { samsungS5pv210 } from './samsung-s5pv210';
import { stripSpare } from './strip-spare';
import { sunxiBoot0 } from './sunxi-boot0';
import { sunxiNand } from './sunxi-nand';
import { yaffs1 } from './yaffs1';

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
  plainBch,
  stripSpare,
];
