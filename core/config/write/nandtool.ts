import { degreeOf } from '../../codes/field';
import { outputParts } from '../../layout/layout';
import type { BchCode, DumpForm, Layout, Range } from '../../layout/model';
import {
  areDisjoint,
  bitLength,
  intersect,
  isByteAligned,
  isFill,
  storedRanges,
  subtract,
} from '../../layout/ranges';
import { splitTransaction } from '../etfs';
import { NANDTOOL_SHIFT } from '../nandtool-keys';

/** What the BCH library that nandtool wraps accepts. */
const MOST_FIELD_BITS = 15;
const MOST_ERRORS = 64;

type Obstacle = readonly [isPresent: boolean, description: string];

const firstOf = (obstacles: readonly Obstacle[]) => obstacles.find(([isPresent]) => isPresent)?.[1];

function correctionObstacle(layout: Layout, code: BchCode): string | undefined {
  const { codewords, parityShift, parityMask, erasedThreshold } = layout;
  const fieldBits = degreeOf(code.poly);
  const parityLength = 8 * Math.ceil((fieldBits * code.t) / 8);
  const exported = exportedRanges(layout);
  const parity = codewords.flatMap((codeword) => codeword.parity);
  const covered = [...codewords.flatMap(({ message }) => storedRanges(message)), ...parity];
  return firstOf([
    [codewords.length === 0, 'a code without codewords'],
    [fieldBits > MOST_FIELD_BITS || code.t > MOST_ERRORS, 'a code this strong'],
    [codewords.some(({ message }) => bitLength(message) === 0), 'a codeword without data'],
    // That library keeps the length of the first message that it sees.
    [new Set(codewords.map(({ message }) => bitLength(message))).size > 1, 'codewords of different lengths'],
    [codewords.some((each) => bitLength(each.parity) !== parityLength), 'parity of this length'],
    [layout.messageOrder === 'nibble' || layout.parityOrder === 'nibble', 'the nibble bit order'],
    [typeof parityMask !== 'string', 'a parity mask'],
    [parityShift !== 0 && parityShift !== NANDTOOL_SHIFT, 'this parity shift'],
    [(erasedThreshold ?? code.t) !== code.t || layout.erasedIgnores.length > 0, 'this erased rule'],
    // It rebuilds each page from the corrected pieces, keyed by where they start, and fills the rest with FF.
    [covered.some(({ start, end }) => end <= start), 'empty ranges'],
    [!areDisjoint(covered), 'overlapping codewords'],
    [subtract(exported, covered).length > 0, 'unprotected user data'],
    [parityShift !== 0 && intersect(exported, parity).length > 0, 'shifted parity as user data'],
  ]);
}

function exportedRanges(layout: Layout): Range[] {
  return outputParts(layout).filter((part) => typeof part !== 'number');
}

/** A primitive of the layout or the dump for which nandtool has no key at all. */
export function missingFeature(layout: Layout, form: DumpForm = {}): string | undefined {
  const { code, codewords } = layout;
  const parts = codewords.flatMap(({ message, parity }) => [...message, ...parity]);
  return firstOf([
    [Boolean(form.skip || form.trailer || form.swap), 'this form of dump'],
    [code?.kind === 'rs', 'Reed-Solomon codes'],
    [code?.kind === 'hamming', 'Hamming codes'],
    [codewords.some((codeword) => codeword.code), 'a code for each codeword'],
    [layout.scrambler !== undefined, 'a scrambler'],
    [splitTransaction(layout.spareFields).others.some(({ exported }) => exported), 'these exported fields'],
    [layout.blockNumber !== undefined, 'block numbers'],
    [layout.swaps.length > 0, 'swapped bytes'],
    [parts.some(isFill), 'constant message bytes'],
    [![...exportedRanges(layout), ...storedRanges(parts)].every(isByteAligned), 'ranges in bits'],
  ]);
}

/** What would keep nandtool from giving this layout's bytes, or nothing if it gives the same. */
export function nandtoolObstacle(layout: Layout, form?: DumpForm): string | undefined {
  const { code } = layout;
  return (
    missingFeature(layout, form) ?? (code?.kind === 'bch' ? correctionObstacle(layout, code) : undefined)
  );
}
