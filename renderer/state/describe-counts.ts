import { VERDICT_KINDS, type Counts } from '../../core/ecc/verdict';
import { countOf, formatCount, formatPercent } from '../ui/format';

/** The share of written codewords that decode. Undefined where none was checked. */
export function validShare({ codewords: { clean, corrected, uncorrectable } }: Counts): number | undefined {
  const written = clean + corrected + uncorrectable;
  return written === 0 ? undefined : (clean + corrected) / written;
}

/** "98.7% valid · 12,408 bits corrected · 3 failed". */
export function headlineOf(counts: Counts): string {
  const { codewords, correctedBits } = counts;
  const share = validShare(counts);
  if (share === undefined)
    return codewords.erased > 0 && codewords.unchecked === 0 ? 'All erased' : 'No ECC checked';
  const failed = `${formatCount(codewords.uncorrectable)} failed`;
  return `${formatPercent(share)} valid · ${countOf(correctedBits, 'bit')} corrected · ${failed}`;
}

/** "Codewords: 16 clean, 96 corrected, 16 erased with 3 flips". */
export function verdictsOf({ codewords, erasedBits }: Counts): string {
  const flips = erasedBits > 0 ? ` with ${countOf(erasedBits, 'flip')}` : '';
  const parts = VERDICT_KINDS.filter((kind) => codewords[kind] > 0).map(
    (kind) => `${formatCount(codewords[kind])} ${kind}${kind === 'erased' ? flips : ''}`,
  );
  return parts.length === 0 ? 'No whole page lies in a partition' : `Codewords: ${parts.join(', ')}`;
}
