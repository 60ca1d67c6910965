import type { Layout, Range } from '../../core/layout/model';
import { bitLength, byteRange, sliceStream, storedRanges, subtract } from '../../core/layout/ranges';
import { markerAt } from '../bad-blocks';
import { QUALCOMM_RS, RS10_BYTES } from '../codes';
import { defineController, type Chip, type EccMode, type Setting } from '../controller';
import { backToBack, bch, bchBytes, bytesAt, modesOf, roundUpToEven, stepCount, times } from '../parts';
import { moveRanges, packAt, rearrange, type Move } from '../rearrange';

const STEP = 512;
/** The protected bytes of a codeword. */
const MAIN = 516;
const BOOT = 512;

interface Form {
  readonly written: number;
  /** How a raw read through Linux takes the page apart. Without it, the page is in chip order. */
  readonly read?: { readonly protects: number; readonly otherStrength?: boolean; readonly spi?: boolean };
}

const FORMS = {
  standard: { written: MAIN },
  boot: { written: BOOT },
  'linux-raw': { written: MAIN, read: { protects: MAIN } },
  'boot-linux-raw': { written: BOOT, read: { protects: BOOT } },
  'boot-linux-raw-516': { written: BOOT, read: { protects: MAIN } },
  'linux-raw-other-ecc': { written: MAIN, read: { protects: MAIN, otherStrength: true } },
  'boot-linux-raw-other-ecc': { written: BOOT, read: { protects: MAIN, otherStrength: true } },
  'spi-linux-raw': { written: MAIN, read: { protects: MAIN, spi: true } },
} satisfies Record<string, Form>;
type Variant = keyof typeof FORMS;

const pitchOf = (strength: number) => (strength === 8 ? 532 : 528);

function kernelPitch(strength: number, { read }: Form): number {
  if (!read?.otherStrength) return pitchOf(strength);
  return pitchOf(strength === 8 ? 4 : 8);
}

function parityBytes({ chip, ecc }: Setting): number {
  if (ecc.kind === 'rs') return RS10_BYTES;
  const bytes = bchBytes(13, ecc.strength);
  return chip.busWidth === 16 ? roundUpToEven(bytes) : bytes;
}

/** Every codeword has a gap at the same place, chosen so that the last one's lies on the factory marker. */
function cutPage(chip: Chip, pitch: number, protectedBytes: number, parity: number) {
  const count = stepCount(chip, { step: STEP });
  const gapWidth = chip.busWidth / 8;
  const gaps = times(count, (index) => bytesAt(chip.pageSize - pitch * (count - 1 - index), gapWidth));
  const chunk = { data: protectedBytes, parity, padding: pitch - gapWidth - protectedBytes - parity };
  const { codewords, user: joined } = backToBack(
    times(count, () => chunk),
    subtract([byteRange(0, count * pitch)], gaps),
  );
  const mainBits = chip.pageSize * 8;
  return { codewords, gaps, user: sliceStream(joined, 0, mainBits), spare: sliceStream(joined, mainBits) };
}

/**
 * Linux cuts the page by its own setting, whatever wrote it. It joins what it takes for data, and gives each
 * codeword a slice of the spare for its gap, free bytes and parity.
 */
function linuxMoves(chip: Chip, pitch: number, { protects, spi }: NonNullable<Form['read']>): Move[] {
  const { pageSize, oobSize, busWidth } = chip;
  const slice = pitch - MAIN;
  const { codewords, gaps, user } = cutPage(chip, pitch, protects, slice - busWidth / 8);
  const joined = packAt(0, user);
  if (spi) {
    const inPlace = subtract([bytesAt(pageSize, oobSize)], user);
    return [...joined, ...inPlace.map((from) => ({ from, to: from.start }))];
  }
  const spareMoves = codewords.flatMap(({ message, parity }, index) =>
    packAt(pageSize + index * slice, [gaps[index], ...subtract(storedRanges(message), user), ...parity]),
  );
  return [...joined, ...spareMoves];
}

/** A raw read may leave out a codeword's parity. Its data is then exported unchecked. */
function withWholeCodewords(placed: ReturnType<typeof cutPage>, moves: readonly Move[]): Partial<Layout> {
  const isRead = (ranges: readonly Range[]) => bitLength(moveRanges(ranges, moves)) === bitLength(ranges);
  return rearrange({ ...placed, codewords: placed.codewords.filter(({ parity }) => isRead(parity)) }, moves);
}

export const qcomNandc = defineController<Variant>({
  name: 'qcom_nandc',
  title: 'Qualcomm NANDc',
  summary: 'EBI2 and QPIC in IPQ, MDM and SDX parts: codewords back to back, each with a marker gap.',
  ecc: 'bch4, bch8, rs4',
  variants: {
    standard: '516-byte codewords in chip order',
    boot: '512-byte codewords, as in boot partitions',
    'linux-raw': 'read through Linux with ECC off, which rearranges the page',
    'boot-linux-raw': 'a boot partition read through Linux with ECC off',
    'boot-linux-raw-516': 'the same, where the device tree does not list it in qcom,boot-partitions',
    'linux-raw-other-ecc':
      'strength 4 read raw by a kernel set to 8, or the reverse, which leaves the last codeword unchecked',
    'boot-linux-raw-other-ecc': 'the same for a boot partition that the device tree does not list',
    'spi-linux-raw': 'QPIC SPI NAND read through Linux with ECC off: only the last codeword has its parity',
  },
  pageSizes: [2048, 4096, 8192],
  otherChips: [{ busWidth: 16 }],
  basis:
    'Checked against an outside encoder on 2K and 4K pages with an 8-bit bus, and for boot partitions with RS4. ' +
    'The rest follows a description. That parity comes first in its bytes on a 16-bit bus is unconfirmed.',
  modes(chip, variant) {
    const form: Form = FORMS[variant];
    const cost = (strength: number) => Math.max(pitchOf(strength), kernelPitch(strength, form)) - STEP;
    const bchModes = modesOf(chip, { kind: 'bch', step: STEP, strengths: [4, 8], cost });
    if (form.read?.spi) return chip.busWidth === 8 ? bchModes : [];
    const modes = [...bchModes, ...modesOf(chip, { kind: 'rs', step: STEP, strengths: [4], cost })];
    // A kernel set to strength 4 stops before the end of a boot page's data at strength 8.
    const isCutShort = ({ strength }: EccMode) =>
      form.written === BOOT && kernelPitch(strength, form) < pitchOf(strength);
    return modes.filter((mode) => !isCutShort(mode));
  },
  standing: ({ chip, ecc, variant }) => {
    const formChecked = variant === 'standard' || (variant === 'boot' && ecc.kind === 'rs');
    return formChecked && chip.busWidth === 8 && chip.pageSize <= 4096 ? 'checked' : 'described';
  },
  layout(setting) {
    const { chip, ecc, variant } = setting;
    const form: Form = FORMS[variant];
    const placed = cutPage(chip, pitchOf(ecc.strength), form.written, parityBytes(setting));
    const moves = form.read
      ? linuxMoves(chip, kernelPitch(ecc.strength, form), form.read)
      : packAt(0, [byteRange(0, chip.pageSize + chip.oobSize)]);
    const [lastGap] = moveRanges(placed.gaps.slice(-1), moves);
    return {
      ...withWholeCodewords(placed, moves),
      code: ecc.kind === 'rs' ? QUALCOMM_RS : bch(ecc.strength, 0x201b),
      marker: markerAt(chip, lastGap.start / 8, chip.busWidth / 8),
    };
  },
});
