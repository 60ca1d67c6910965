import type { Bits, Candidate } from '../../core/detect/result';
import { Facts } from '../ui';
import { countOf, formatCount } from '../ui/format';

const TERMS: Readonly<Record<Exclude<keyof Bits, 'total'>, string>> = {
  parity: 'Parity',
  checksums: 'Checksums',
  plaintext: 'Plain text',
  order: 'Order of data',
  description: 'Its own length',
};

const signed = (bits: number) => `${bits < 0 ? '−' : '+'}${formatCount(Math.round(Math.abs(bits)))}`;

function describeMargin(margin: number): string {
  const bits = countOf(Math.round(Math.abs(margin)), 'bit');
  return margin < 0 ? `${bits} behind another reading` : `${bits} ahead of the next reading`;
}

/** What speaks for a candidate on pages that it was not fitted to, in bits against chance. */
export function Score({ candidate: { bits, checksums, margin } }: { candidate: Candidate }) {
  if (!bits) return null;
  const terms = Object.entries(TERMS).map(([key, label]) => {
    const value = key === 'description' ? -bits.description : bits[key as keyof Bits];
    return [label, Math.round(value) !== 0 && signed(value)] as const;
  });
  const isChecked = checksums !== undefined && checksums.holding + checksums.failing > 0;
  return (
    <div className="candidate-score small" role="group" aria-label="Score">
      <Facts>
        {[
          ['Score', `${signed(bits.total)} bits${margin === undefined ? '' : `, ${describeMargin(margin)}`}`],
          ...terms,
          [
            'Content',
            isChecked &&
              `${countOf(checksums.holding, 'checksum')} held, ${formatCount(checksums.failing)} failed`,
          ],
        ]}
      </Facts>
    </div>
  );
}
