import type { Change, ImageResult, PatchResult, RepairResult } from '../../core/results/image';
import { headlineOf } from '../state/describe-counts';
import { countOf, formatSize } from '../ui/format';

function describeChange({ kind, partition, volume, size }: Change): string {
  const where = volume === undefined ? partition : `${partition}/${volume}`;
  return kind === 'environment'
    ? `Set the environment in ${where}.`
    : `Replaced ${where} with ${formatSize(size)}.`;
}

export function ImageOutcome({ result }: { result: ImageResult | RepairResult | PatchResult }) {
  return (
    <>
      <p>
        {countOf(result.pages, 'page')}, {formatSize(result.size)}
        {'totals' in result && ` · ${headlineOf(result.totals)}`}
      </p>
      {'changes' in result && (
        <p>
          {result.changes.map(describeChange).join(' ')} {countOf(result.changedPages, 'page')} changed
          {result.movedBlocks > 0 && `, and ${countOf(result.movedBlocks, 'block')} moved`}.
        </p>
      )}
      <p className="muted mono small selectable" title="SHA-256">
        {result.sha256}
      </p>
    </>
  );
}
