import type { ExtractedFiles, FileCounts } from '../../core/results/files';
import { formatCount } from '../ui/format';
import { FigureTable } from './FigureTable';

const soundOf = ({ live }: FileCounts) => live.intact + live.corrected + live.rescued;

function Count({ count, tone }: { count: number; tone?: 'warning' | 'danger' }) {
  return (
    <td className="number toned" data-tone={count > 0 ? tone : undefined}>
      {formatCount(count)}
    </td>
  );
}

export function ExtractOutcome({ files: { fileSystems, counts } }: { files: ExtractedFiles }) {
  const hasPast = counts.deleted + counts.earlier > 0;
  return (
    <FigureTable
      label="Entries extracted"
      columns={[
        'File system',
        'Sound',
        'Unchecked',
        'Doubtful',
        'Damaged',
        ...(hasPast ? ['Deleted', 'Earlier'] : []),
      ]}
    >
      {fileSystems.map(({ name, type, counts }) => (
        <tr key={name}>
          <td className="truncate" title={`${name} (${type})`}>
            {name}
          </td>
          <Count count={soundOf(counts)} />
          <Count count={counts.live.unchecked} />
          <Count count={counts.live.doubtful} tone="warning" />
          <Count count={counts.live.damaged} tone="danger" />
          {hasPast && <Count count={counts.deleted} />}
          {hasPast && <Count count={counts.earlier} />}
        </tr>
      ))}
    </FigureTable>
  );
}
