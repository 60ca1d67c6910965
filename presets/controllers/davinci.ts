import { linuxBadBlocks } from '../bad-blocks';
import { DAVINCI_HAMMING, DAVINCI_RS, RS10_BYTES } from '../codes';
import { defineController, type Setting } from '../controller';
import { backToBack, modesOf, parityAtEnd, parityFrom, parityInSlots, stepCount, times } from '../parts';
import { defaultHammingMode, defaultHammingPositions } from './linux-hamming';

const STEP = 512;
const FREE_BYTES = 6;
const PITCH = FREE_BYTES + RS10_BYTES;

/** On small pages the parity steps round the marker and the bad-block table's signature. */
const SMALL_PAGE_SLOTS = [
  [0, 5],
  [6, 8],
  [13, 16],
] as const;

function reedSolomonPositions({ chip, ecc, variant }: Setting) {
  if (variant === 'dm365-rom') return parityFrom(chip, ecc, FREE_BYTES, RS10_BYTES, PITCH);
  if (variant === 'legacy') {
    const chunk = { data: STEP, free: FREE_BYTES, protectedFree: 0, parity: RS10_BYTES };
    return backToBack(times(stepCount(chip, ecc), () => chunk));
  }
  if (chip.pageSize === STEP) return parityInSlots(chip, ecc, RS10_BYTES, SMALL_PAGE_SLOTS);
  return parityAtEnd(chip, ecc, RS10_BYTES);
}

export const davinci = defineController({
  name: 'davinci',
  title: 'TI DaVinci and OMAP-L1',
  summary: 'Reed-Solomon or Hamming over 512 bytes.',
  ecc: 'rs4, hamming',
  variants: {
    standard: 'as Linux writes it',
    'dm365-rom': 'the DM365 boot ROM: parity at the end of each 16 spare bytes',
    legacy: 'data, six free bytes and parity, back to back',
  },
  basis:
    'RS4 on large pages is checked against a device page of FF bytes, which cannot show the order of the data. ' +
    'The rest follows a description.',
  modes(chip, variant) {
    const packed = variant === 'standard' && chip.pageSize > STEP;
    const room = packed ? { cost: () => RS10_BYTES, reserved: 2 } : { cost: () => PITCH };
    const reedSolomon = modesOf(chip, { kind: 'rs', step: STEP, strengths: [4], ...room });
    return variant === 'standard' ? [...reedSolomon, ...defaultHammingMode(chip, STEP)] : reedSolomon;
  },
  standing: ({ chip, ecc, variant }) =>
    ecc.kind === 'rs' && variant === 'standard' && chip.pageSize > STEP ? 'checked' : 'described',
  layout(setting) {
    const { chip, ecc } = setting;
    const badBlocks = linuxBadBlocks(chip);
    if (ecc.kind === 'rs') return { ...reedSolomonPositions(setting), ...badBlocks, code: DAVINCI_RS };
    return {
      ...defaultHammingPositions(chip, ecc),
      ...badBlocks,
      code: DAVINCI_HAMMING,
      parityMask: 'erased',
    };
  },
});
