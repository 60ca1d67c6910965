import { strength } from '../../core/codes/codes';
import type { Candidate } from '../../core/detect/result';
import { countOf, formatCount } from '../ui/format';

/** The sampled codewords by their flips, up to t. A true code piles up at the left, and chance at the right. */
export function EvidenceBars({ candidate: { evidence, config } }: { candidate: Candidate }) {
  const { histogram } = evidence;
  const { code } = config.layouts[0];
  const limit = Math.max(histogram.length - 1, code ? strength(code) : 0);
  const counts = Array.from({ length: limit + 1 }, (_, flips) => histogram[flips] ?? 0);
  const tallest = Math.log1p(Math.max(1, ...counts));
  const words = counts.map((count, flips) => `${formatCount(count)} with ${countOf(flips, 'flip')}`);

  return (
    <div
      className="evidence-bars muted small"
      role="img"
      aria-label={`Sampled codewords: ${words.filter((_, flips) => counts[flips] > 0).join(', ')}`}
    >
      0 flips
      <div>
        {counts.map((count, flips) => (
          <span
            key={flips}
            title={words[flips]}
            style={{ height: `${(100 * Math.log1p(count)) / tallest}%` }}
          />
        ))}
      </div>
      {limit}
    </div>
  );
}
