import type { Layout } from '../../core/layout/model';
import { markerAt } from '../bad-blocks';
import { defineController, type Chip, type EccNeed } from '../controller';
import { backToBack, bch, bchBytes, bytesAt, LSB_FIRST, modesOf, sequence, stepCount, times } from '../parts';
import { MEDIATEK_KEY } from '../scramblers';

/** The most free ("FDM") bytes that a sector has. */
const FREE = 8;

/** Spare bytes per 512 data bytes that an engine can be set to. */
const FEW_SPARES = [16, 26, 27, 28];
const ALL_SPARES = [...FEW_SPARES, 32, 36, 40, 44, ...sequence(48, 52), ...sequence(62, 64)];
const STRENGTHS = [...sequence(4, 24, 2), ...sequence(28, 80, 4)];

interface Sector {
  readonly step: number;
  readonly m: number;
  readonly spares: readonly number[];
}

interface Engine {
  /** The default first. */
  readonly sectors: readonly Sector[];
  readonly mostStrength: number;
  readonly protectedFree: number;
  /** `swapped` puts the factory marker's byte aside; `in-free` moves the marker to the first free byte. */
  readonly marker?: 'swapped' | 'in-free';
}

const SMALL: Sector = { step: 512, m: 13, spares: FEW_SPARES };
const LARGE: Sector = { step: 1024, m: 14, spares: ALL_SPARES };
const MT8167: Engine = { sectors: [LARGE, SMALL], mostStrength: 60, protectedFree: FREE };
const MT7622: Engine = { sectors: [SMALL], mostStrength: 12, protectedFree: 1, marker: 'swapped' };
const MT2701: Engine = { ...MT7622, sectors: [LARGE, { ...LARGE, step: 512 }], mostStrength: 60 };

const ENGINES = {
  mt8167: MT8167,
  'mt8167-scrambled': MT8167,
  mt7621: { sectors: [SMALL], mostStrength: 12, protectedFree: FREE },
  mt7622: MT7622,
  mt2701: MT2701,
  mt2712: { ...MT2701, mostStrength: 80 },
  'mt7622-snfi': { ...MT7622, marker: 'in-free' },
  'mt7629-snfi-m13': MT7622,
  'mt7629-snfi-m14': { ...MT7622, sectors: [{ ...SMALL, m: 14 }] },
  'mt7986-snfi': { ...MT2701, sectors: [LARGE], mostStrength: 24 },
} satisfies Record<string, Engine>;
type Variant = keyof typeof ENGINES;

const spareSizes = ({ step, spares }: Sector) => spares.map((size) => (size * step) / 512);

/** How a sector's share of the spare area is spent. */
function sectorOf(chip: Chip, ecc: EccNeed, { sectors }: Engine) {
  const sector = sectors.find(({ step }) => step === ecc.step) ?? sectors[0];
  const spare = Math.max(...spareSizes(sector).filter((size) => size <= chip.oobSize / stepCount(chip, ecc)));
  const parity = bchBytes(sector.m, ecc.strength);
  return { m: sector.m, pitch: ecc.step + spare, parity, free: Math.min(FREE, spare - parity) };
}

function markerOf(chip: Chip, step: number, pitch: number, { marker }: Engine): Partial<Layout> {
  const { pageSize } = chip;
  if (marker === 'in-free' || pageSize === step) return { marker: markerAt(chip, step) };
  if (!marker) return {};
  return {
    marker: markerAt(chip, pageSize),
    swaps: [[pageSize, Math.floor(pageSize / pitch) * pitch + step]],
  };
}

export const mediatekNfi = defineController<Variant>({
  name: 'mediatek_nfi',
  title: 'MediaTek NFI and SNFI',
  summary: 'Sectors of data, free bytes and parity, back to back.',
  ecc: 'bch4 to bch24 in twos, then to bch80 in fours, over 1024 or 512 bytes',
  variants: {
    mt8167: 'MT8167 and MT8516',
    'mt8167-scrambled': 'MT8167 and MT8516 with the randomizer',
    mt7621: 'MT7621',
    mt7622: 'MT7622, parallel NAND',
    mt2701: 'MT2701',
    mt2712: 'MT2712',
    'mt7622-snfi': 'MT7622, SPI NAND',
    'mt7629-snfi-m13': 'MT7629, SPI NAND, if its field has 13 bits',
    'mt7629-snfi-m14': 'MT7629, SPI NAND, if its field has 14 bits',
    'mt7986-snfi': 'MT7986, SPI NAND',
  },
  basis:
    'MT8167 with 1024-byte sectors is checked against an outside encoder; its other forms follow a description. ' +
    'For the other engines only the positions are known, and the code is fitted on the dump.',
  modes(chip, variant) {
    const { sectors, mostStrength } = ENGINES[variant];
    return sectors.flatMap((sector) => {
      const cost = (t: number) => spareSizes(sector).find((size) => size > bchBytes(sector.m, t)) ?? Infinity;
      const strengths = STRENGTHS.filter((t) => t <= mostStrength && cost(t) < Infinity);
      return modesOf(chip, { kind: 'bch', step: sector.step, strengths, cost });
    });
  },
  defaultMode: (fitting, chip, variant) =>
    fitting.findLast(
      (ecc) => ecc.step === fitting[0].step && sectorOf(chip, ecc, ENGINES[variant]).free === FREE,
    ),
  standing({ ecc, variant }) {
    if (ENGINES[variant] !== MT8167) return 'positions-only';
    return variant === 'mt8167' && ecc.step === 1024 ? 'checked' : 'described';
  },
  layout({ chip, ecc, variant }) {
    const engine: Engine = ENGINES[variant];
    const { m, pitch, parity, free } = sectorOf(chip, ecc, engine);
    const count = stepCount(chip, ecc);
    const protectedFree = Math.min(free, engine.protectedFree);
    const chunk = { data: ecc.step, free, protectedFree, parity, padding: pitch - ecc.step - free - parity };
    const streams = times(count, (index) => [bytesAt(index * pitch, pitch)]);
    return {
      ...backToBack(times(count, () => chunk)),
      ...markerOf(chip, ecc.step, pitch, engine),
      ...LSB_FIRST,
      code: bch(ecc.strength, m === 14 ? 0x4443 : 0x201b),
      scrambler:
        variant === 'mt8167-scrambled'
          ? { key: MEDIATEK_KEY, streams, exempt: [], stage: 'after-ecc' }
          : undefined,
    };
  },
});
