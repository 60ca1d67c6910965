import type { Layout, Range } from '../../core/layout/model';
import { byteRange, joinAdjacent } from '../../core/layout/ranges';
import { markerAt } from '../bad-blocks';
import { linuxHamming } from '../codes';
import { defineController, type Chip, type EccMode } from '../controller';
import { codesInSlots } from '../guesses';
import { bchBytes, bytesAt, contiguous, HAMMING_BYTES, MARKER_BYTES, stepCount, times } from '../parts';

const STEP = 512;

/** Step i owns `length` spare bytes from `start + i * pitch`. */
type Slots = readonly [start: number, length: number, pitch: number];

interface SpareMap {
  /** Absent where the chip hides its parity. */
  readonly parity?: Slots;
  readonly free: Slots;
  /** Free bytes that belong to no step start here, and end the spare area. */
  readonly freeFrom?: number;
}

const steps = (chip: Chip) => stepCount(chip, { step: STEP });
const packed = (start: number, length: number): Slots => [start, length, length];

/** Free bytes, then parity, in each step's share of the spare. */
function inShares(chip: Chip, parity: number): SpareMap {
  const share = chip.oobSize / steps(chip);
  return { free: [0, share - parity, share], parity: [share - parity, parity, share] };
}

function atEnd(chip: Chip, parity = chip.oobSize / 2): SpareMap {
  const free = chip.oobSize - parity;
  return { free: packed(0, free / steps(chip)), parity: packed(free, parity / steps(chip)) };
}

const allFree = (): SpareMap => ({ free: packed(0, 0), freeFrom: 0 });
const sharesOf8 = (chip: Chip) => inShares(chip, 8);
const UPPER_HALF = { '2048+128': atEnd, '4096+256': atEnd };

/** For each maker, by page and spare size. */
const MAPS = {
  macronix: { any: allFree },
  foresee: { any: allFree },
  micron: { '2048+64': sharesOf8, ...UPPER_HALF },
  gigadevice: { '2048+64': sharesOf8, ...UPPER_HALF },
  toshiba: UPPER_HALF,
  xtx: { '2048+64': (chip) => atEnd(chip, 16), ...UPPER_HALF },
  winbond: {
    '2048+64': sharesOf8,
    '2048+96': () => ({ free: packed(0, 16), parity: [64, 7, 8] }),
    '2048+128': () => ({ free: packed(0, 16), parity: [64, 13, 16] }),
  },
  'winbond-jw': { '2048+64': (chip) => inShares(chip, 4) },
  ato: { '2048+64': sharesOf8 },
  esmt: { '2048+64': sharesOf8, '2048+128': (chip) => inShares(chip, 16) },
  paragon: { '2048+128': () => ({ free: [4, 2, 15], parity: [6, 13, 15], freeFrom: 64 }) },
  alliance: {
    '2048+64': (chip) => atEnd(chip, 32),
    '2048+128': (chip) => atEnd(chip, 56),
    '4096+256': (chip) => atEnd(chip, 112),
  },
} satisfies Record<string, Record<string, (chip: Chip) => SpareMap>>;
type Maker = keyof typeof MAPS;

function mapOf(chip: Chip, maker: Maker): SpareMap | undefined {
  const maps: Partial<Record<string, (chip: Chip) => SpareMap>> = MAPS[maker];
  return (maps[`${chip.pageSize}+${chip.oobSize}`] ?? maps.any)?.(chip);
}

const slot = ({ pageSize }: Chip, [start, length, pitch]: Slots, index: number) =>
  bytesAt(pageSize + start + index * pitch, length);

function freeBytes(chip: Chip, { free, freeFrom = chip.oobSize }: SpareMap): Range[] {
  const rest = byteRange(chip.pageSize + freeFrom, chip.pageSize + chip.oobSize);
  return joinAdjacent([...times(steps(chip), (index) => slot(chip, free, index)), rest]);
}

/**
 * The free bytes that a step's code may cover: all of its own, none, all but the first few, or its part of the later
 * half of them all.
 */
function protectedChoices(chip: Chip, [start, length, pitch]: Slots): Slots[] {
  const skips = [0, length, 4, MARKER_BYTES].filter((skip, place) => place < 2 || skip < length);
  const laterHalf =
    length === pitch && length % 2 === 0 ? [packed((steps(chip) * length) / 2, length / 2)] : [];
  return [...skips.map((skip): Slots => [start + skip, length - skip, pitch]), ...laterHalf];
}

export const spiNand = defineController<Maker>({
  name: 'spi_nand',
  title: 'SPI NAND, on-die ECC',
  summary: "The data in one piece, and each maker's places for free bytes and for the chip's own parity.",
  ecc: 'none; hamming, bch4 or bch8 where the parity is in the dump',
  variants: {
    macronix: 'Macronix, and any chip that hides its parity: all of the spare is free',
    foresee: 'Foresee: the same',
    micron: 'Micron: parity in the upper half, or on 2048+64 in the last 8 of each 16 bytes',
    gigadevice: 'GigaDevice: as Micron',
    toshiba: 'Toshiba and Kioxia: parity in the upper half',
    xtx: 'XTX: parity in the upper half, or on 2048+64 in the last 16 bytes',
    winbond: 'Winbond: parity in the last 8 of each 16 bytes, or on the KV parts from byte 64',
    'winbond-jw': 'Winbond W25N01JW: parity in the last 4 of each 16 bytes',
    ato: 'ATO: parity in the last 8 of each 16 bytes',
    esmt: 'ESMT: parity in the second half of each quarter',
    paragon: 'Paragon: 13 parity bytes in every 15, from byte 6',
    alliance: 'Alliance Memory: parity in the last 32, 56 or 112 bytes',
  },
  pageSizes: [2048, 4096],
  basis:
    "The positions follow Linux's drivers. No maker publishes its code or which free bytes it covers, so both are " +
    'fitted on the dump. Where nothing fits, the data is taken unchecked, as the chip corrected it.',
  modes(chip, maker) {
    const map = mapOf(chip, maker);
    if (!map) return [];
    const room = map.parity?.[1] ?? 0;
    const mode = (kind: EccMode['kind'], strength: number): EccMode[] => [
      { kind, strength, step: STEP, leastOob: chip.oobSize },
    ];
    return [
      ...mode('none', 0),
      ...(room >= HAMMING_BYTES && room <= 8 ? mode('hamming', 1) : []),
      ...[4, 8].flatMap((t) => (bchBytes(13, t) <= room ? mode('bch', t) : [])),
    ];
  },
  defaultMode: (fitting) => fitting[0],
  standing: ({ ecc }) => (ecc.kind === 'none' ? 'described' : 'positions-only'),
  listedStanding: 'positions-only',
  layout({ chip, ecc, variant }) {
    const map = mapOf(chip, variant) ?? allFree();
    const unchecked: Partial<Layout> = {
      user: [bytesAt(0, chip.pageSize)],
      spare: freeBytes(chip, map),
      marker: markerAt(chip, chip.pageSize, MARKER_BYTES),
    };
    const { parity } = map;
    if (ecc.kind === 'none' || !parity) return unchecked;
    const placed = (covered: Slots, slots: Slots) => ({
      ...unchecked,
      ...contiguous(chip, ecc, (index) => ({
        message: covered[1] > 0 ? [slot(chip, covered, index)] : [],
        parity: [slot(chip, slots, index)],
      })),
    });
    if (ecc.kind === 'hamming') {
      const slots: Slots = [parity[0], HAMMING_BYTES, parity[2]];
      return { ...placed(packed(0, 0), slots), code: linuxHamming(STEP, 'linux') };
    }
    return protectedChoices(chip, map.free).flatMap((covered) =>
      codesInSlots(placed(covered, parity), ecc.strength),
    );
  },
});
