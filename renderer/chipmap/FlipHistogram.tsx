import { strength } from '../../core/codes/codes';
import { bestFigures, useResults } from '../state/results';
import { useLayout, usePartition } from '../state/selection';
import { EmptyState, Panel } from '../ui';
import { countOf } from '../ui/format';
import './chipmap.css';

const MOST_LABELS = 9;

/** Flips per codeword in the selected partition, against its code's strength t. Heights are logarithmic, so that rare counts show. */
export function FlipHistogram() {
  const { code } = useLayout();
  const { name } = usePartition();
  const figures = useResults(bestFigures);
  const exact = useResults((results) => results.exact !== undefined);
  const tally = figures?.partitions.find((partition) => partition.name === name);
  const t = code ? strength(code) : 0;
  const counts = Array.from(
    { length: Math.max(t + 1, tally?.histogram.length ?? 0) },
    (_, flips) => tally?.histogram[flips] ?? 0,
  );
  const failed = tally?.codewords.uncorrectable ?? 0;
  const tallest = Math.log1p(Math.max(failed, ...counts));
  const labelStep = Math.ceil(counts.length / MOST_LABELS);

  function bar(count: number, meaning: string, label: string | number | false, kind?: string) {
    const text = `${meaning}: ${tally && !exact ? 'about ' : ''}${countOf(Math.round(count), 'codeword')}`;
    return (
      <li key={meaning} data-kind={kind} title={text} aria-label={text}>
        <div style={{ height: `${(100 * Math.log1p(count)) / (tallest || 1)}%` }} />
        <span aria-hidden>{label}</span>
      </li>
    );
  }

  const note = code && (
    <span className="histogram-note small muted truncate" title="Heights are logarithmic">
      {tally && !exact && '≈ · '}t = {t}
    </span>
  );
  return (
    <Panel title="Flips per codeword" actions={note} flush>
      {code && !(tally && tallest === 0) ? (
        <ul
          className="histogram plain-list"
          aria-label={`Codewords of ${name} by their flips`}
          aria-busy={!exact}
        >
          {counts.map((count, flips) =>
            bar(
              count,
              countOf(flips, 'flip'),
              flips % labelStep === 0 && flips,
              flips >= t ? 'limit' : undefined,
            ),
          )}
          {bar(failed, 'Beyond repair', '>t', 'failed')}
        </ul>
      ) : (
        <EmptyState>{code ? 'No written codeword is checked.' : 'No code, so no flips to count.'}</EmptyState>
      )}
    </Panel>
  );
}
