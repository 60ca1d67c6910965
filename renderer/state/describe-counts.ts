import { VERDICT_KINDS, type Counts } from '../../core/ecc/verdict';
import { countOf, formatCount, formatPercent } from '../ui/format';

/** The share of written codewords that decode. Undefined where none was checked. */
export function validShare({
  codewords: { clean, corrected, rescued = 0, uncorrectable },
}: Counts): number | undefined {
  const valid = clean + corrected + rescued;
  return valid + uncorrectable === 0 ? undefined : valid / (valid + uncorrectable);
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

/** "Codewords: 16 clean, 96 corrected, 16 erased with 3 flips". The brief form has only what the headline lacks. */
export function verdictsOf({ codewords, erasedBits }: Counts, { brief = false } = {}): string {
  const flips = erasedBits > 0 && !brief ? ` with ${countOf(erasedBits, 'flip')}` : '';
  const parts = [...VERDICT_KINDS, 'rescued' as const]
    .filter((kind) => codewords[kind] && !(brief && kind === 'uncorrectable'))
    .map((kind) => `${formatCount(codewords[kind] ?? 0)} ${kind}${kind === 'erased' ? flips : ''}`);
  if (brief && codewords.uncorrectable + parts.length > 0) return parts.join(', ');
  return parts.length === 0 ? 'No whole page lies in a partition' : `Codewords: ${parts.join(', ')}`;
}
