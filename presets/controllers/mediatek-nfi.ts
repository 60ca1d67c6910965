import type { Layout } from '../../core/layout/model';
import { factoryMarker, markerAt } from '../bad-blocks';
import { defineController, type Chip, type EccNeed } from '../controller';
import { backToBack, bch, bchBytes, bytesAt, LSB_FIRST, modesOf, sequence, stepCount, times } from '../parts';
import { packAt, rearrange } from '../rearrange';
import { MEDIATEK_KEY } from '../scramblers';

/** The most free ("FDM") bytes that a sector has. */
const FREE = 8;

/** Spare bytes per 512 data bytes that an engine can be set to. */
const FEW_SPARES = [16, 26, 27, 28];
const ALL_SPARES = [...FEW_SPARES, 32, 36, 40, 44, ...sequence(48, 52), ...sequence(62, 64)];
const NEWER_SPARES = [...ALL_SPARES, 61, 67, 74].sort((a, b) => a - b);
const STRENGTHS = [...sequence(4, 24, 2), ...sequence(28, 60, 4), 68, 72, 80];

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
  /** A sector takes the least spare that holds its free bytes and parity, and not the most that the chip has. */
  readonly leastSpare?: boolean;
}

const SMALL: Sector = { step: 512, m: 13, spares: FEW_SPARES };
const LARGE: Sector = { step: 1024, m: 14, spares: ALL_SPARES };
const MT8167: Engine = { sectors: [LARGE, SMALL], mostStrength: 60, protectedFree: FREE };
const MT7622: Engine = { sectors: [SMALL], mostStrength: 12, protectedFree: 1, marker: 'swapped' };
const MT2701: Engine = { ...MT7622, sectors: [LARGE, { ...LARGE, step: 512 }], mostStrength: 60 };
const MT7621: Engine = { ...MT7622, protectedFree: FREE, marker: 'in-free', leastSpare: true };
const NEWER: Sector = { ...LARGE, spares: NEWER_SPARES };
/** Its driver searches a list from the end, and meets 61 before 62. */
const MT7986_SECTOR: Sector = { ...LARGE, spares: NEWER_SPARES.filter((size) => size !== 62) };

const ENGINES = {
  mt8167: MT8167,
  'mt8167-scrambled': MT8167,
  mt7621: MT7621,
  'mt7621-linux-raw': MT7621,
  mt7622: MT7622,
  mt2701: MT2701,
  mt2712: { ...MT2701, sectors: [NEWER, { ...NEWER, step: 512 }], mostStrength: 80 },
  'mt7622-snfi': { ...MT7622, marker: 'in-free' },
  'mt7629-snfi-m13': MT7622,
  'mt7986-snfi': { ...MT2701, sectors: [MT7986_SECTOR], mostStrength: 24 },
} satisfies Record<string, Engine>;
type Variant = keyof typeof ENGINES;

const spareSizes = ({ step, spares }: Sector) => spares.map((size) => (size * step) / 512);

/** The least spare of a sector at strength t. Infinity if the engine has none that is large enough. */
function leastSpareOf(sector: Sector, t: number, { leastSpare }: Engine): number {
  const needed = bchBytes(sector.m, t) + (leastSpare ? FREE : 1);
  return spareSizes(sector).find((size) => size >= needed) ?? Infinity;
}

/** How a sector's share of the spare area is spent. */
function sectorOf(chip: Chip, ecc: EccNeed, engine: Engine) {
  const sector = engine.sectors.find(({ step }) => step === ecc.step) ?? engine.sectors[0];
  const spare = engine.leastSpare
    ? leastSpareOf(sector, ecc.strength, engine)
    : Math.max(...spareSizes(sector).filter((size) => size <= chip.oobSize / stepCount(chip, ecc)));
  const parity = bchBytes(sector.m, ecc.strength);
  return { m: sector.m, pitch: ecc.step + spare, parity, free: Math.min(FREE, spare - parity) };
}

/** MT7621's drivers join the data. Every sector's free bytes follow, and then the rest of each sector. */
function mt7621RawOrder(chip: Chip, placed: ReturnType<typeof backToBack>, pitch: number): Partial<Layout> {
  const rests = placed.spare.map(({ end }, index) => ({ start: end, end: 8 * (index + 1) * pitch }));
  const moves = packAt(0, [...placed.user, ...placed.spare, ...rests]);
  return { ...rearrange(placed, moves), marker: factoryMarker(chip) };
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
  ecc: 'bch4 to bch24 in twos, then to bch60 in fours, bch68, bch72, bch80, over 1024 or 512 bytes',
  variants: {
    mt8167: 'MT8167 and MT8516',
    'mt8167-scrambled': 'MT8167 and MT8516 with the randomizer',
    mt7621: 'MT7621',
    'mt7621-linux-raw': 'MT7621, read through Linux or U-Boot with ECC off, which rearranges the page',
    mt7622: 'MT7622, parallel NAND',
    mt2701: 'MT2701',
    mt2712: 'MT2712',
    'mt7622-snfi': 'MT7622, SPI NAND',
    'mt7629-snfi-m13': 'MT7629, SPI NAND',
    'mt7986-snfi': 'MT7986, SPI NAND',
  },
  basis:
    'MT8167 with 1024-byte sectors is checked against an outside encoder; its other forms follow a description. ' +
    'For the other engines only the positions are known, and the code is fitted on the dump.',
  modes(chip, variant) {
    const engine: Engine = ENGINES[variant];
    return engine.sectors.flatMap((sector) => {
      const cost = (t: number) => leastSpareOf(sector, t, engine);
      const strengths = STRENGTHS.filter((t) => t <= engine.mostStrength && cost(t) < Infinity);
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
    const placed = backToBack(times(count, () => chunk));
    return {
      ...(variant === 'mt7621-linux-raw'
        ? mt7621RawOrder(chip, placed, pitch)
        : { ...placed, ...markerOf(chip, ecc.step, pitch, engine) }),
      ...LSB_FIRST,
      code: bch(ecc.strength, m === 14 ? 0x4443 : 0x201b),
      scrambler:
        variant === 'mt8167-scrambled'
          ? { key: MEDIATEK_KEY, streams, exempt: [], stage: 'after-ecc' }
          : undefined,
    };
  },
});
