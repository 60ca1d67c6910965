import { byteRange, sliceStream, storedRanges, subtract } from '../../core/layout/ranges';
import { markerAt } from '../bad-blocks';
import { QUALCOMM_RS, RS10_BYTES } from '../codes';
import { defineController, type Setting } from '../controller';
import { backToBack, bch, bchBytes, bytesAt, modesOf, roundUpToEven, stepCount, times } from '../parts';
import { moveRanges, packAt, rearrange } from '../rearrange';

const STEP = 512;
const PROTECTED = 516;

const pitchOf = (strength: number) => (strength === 8 ? 532 : 528);

function parityBytes({ chip, ecc }: Setting): number {
  if (ecc.kind === 'rs') return RS10_BYTES;
  const bytes = bchBytes(13, ecc.strength);
  return chip.busWidth === 16 ? roundUpToEven(bytes) : bytes;
}

/** Every codeword has a gap at the same place, chosen so that the last one's lies on the factory marker. */
function chipOrder(setting: Setting, protectedBytes: number) {
  const { chip, ecc } = setting;
  const count = stepCount(chip, ecc);
  const pitch = pitchOf(ecc.strength);
  const gapWidth = chip.busWidth / 8;
  const gaps = times(count, (index) => bytesAt(chip.pageSize - pitch * (count - 1 - index), gapWidth));
  const parity = parityBytes(setting);
  const chunk = { data: protectedBytes, parity, padding: pitch - gapWidth - protectedBytes - parity };
  const { codewords, user: joined } = backToBack(
    times(count, () => chunk),
    subtract([byteRange(0, count * pitch)], gaps),
  );
  const mainBits = chip.pageSize * 8;
  return { codewords, gaps, user: sliceStream(joined, 0, mainBits), spare: sliceStream(joined, mainBits) };
}

/** Linux joins the data, and gives each codeword a slice of the spare for its gap, free bytes and parity. */
function linuxMoves({ chip, ecc }: Setting, { codewords, gaps, user }: ReturnType<typeof chipOrder>) {
  const slice = pitchOf(ecc.strength) - PROTECTED;
  const spareMoves = codewords.flatMap(({ message, parity }, index) =>
    packAt(chip.pageSize + index * slice, [gaps[index], ...subtract(storedRanges(message), user), ...parity]),
  );
  return [...packAt(0, user), ...spareMoves];
}

export const qcomNandc = defineController({
  name: 'qcom_nandc',
  title: 'Qualcomm NANDc',
  summary: 'EBI2 and QPIC in IPQ, MDM and SDX parts: codewords back to back, each with a marker gap.',
  ecc: 'bch4, bch8, rs4',
  variants: {
    standard: '516-byte codewords in chip order',
    boot: '512-byte codewords, as in boot partitions',
    'linux-raw': 'read through Linux with ECC off, which rearranges the page',
    'boot-linux-raw': 'a boot partition read through Linux with ECC off',
  },
  pageSizes: [2048, 4096, 8192],
  otherChips: [{ busWidth: 16 }],
  basis:
    'Checked against an outside encoder on 2K and 4K pages with an 8-bit bus, and for boot partitions with RS4. ' +
    'The rest follows a description. That parity comes first in its bytes on a 16-bit bus is unconfirmed.',
  modes: (chip) => {
    const family = { step: STEP, cost: (strength: number) => pitchOf(strength) - STEP };
    return [
      ...modesOf(chip, { ...family, kind: 'bch', strengths: [4, 8] }),
      ...modesOf(chip, { ...family, kind: 'rs', strengths: [4] }),
    ];
  },
  standing: ({ chip, ecc, variant }) => {
    const formChecked = variant === 'standard' || (variant === 'boot' && ecc.kind === 'rs');
    return formChecked && chip.busWidth === 8 && chip.pageSize <= 4096 ? 'checked' : 'described';
  },
  layout(setting) {
    const { chip, ecc, variant } = setting;
    const placed = chipOrder(setting, variant.startsWith('boot') ? STEP : PROTECTED);
    const moves = variant.endsWith('linux-raw')
      ? linuxMoves(setting, placed)
      : packAt(0, [byteRange(0, chip.pageSize + chip.oobSize)]);
    const [lastGap] = moveRanges(placed.gaps.slice(-1), moves);
    return {
      ...rearrange(placed, moves),
      code: ecc.kind === 'rs' ? QUALCOMM_RS : bch(ecc.strength, 0x201b),
      marker: markerAt(chip, lastGap.start / 8, chip.busWidth / 8),
    };
  },
});
