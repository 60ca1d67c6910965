import type { Hit } from '../../core/results/files';
import { parsePattern, type PatternKind } from '../grid/queries';
import { notify } from '../state/notices';
import { showDumpBytes } from '../state/places';
import { Badge, Banner, Button, EmptyState, LinkList, ProgressBar } from '../ui';
import { CommandField } from '../ui/CommandField';
import { countOf, formatHex, visibleText } from '../ui/format';
import { dropHits, MOST_HITS, searchContent, useHits } from './hits';
import './lists.css';

export function showHitOnChip({ dumpOffset, length }: Hit) {
  if (dumpOffset === null)
    notify({
      tone: 'info',
      passing: true,
      text: 'Those bytes are a hole in their file, and are stored nowhere.',
    });
  else showDumpBytes(dumpOffset, length);
}

export function HitSearchField({ id, label, kind }: { id?: string; label: string; kind: PatternKind }) {
  function search(text: string) {
    const parsed = parsePattern(text, kind);
    return typeof parsed === 'string' ? parsed : searchContent(kind);
  }
  return (
    <CommandField
      id={id}
      type="search"
      label={label}
      placeholder={kind === 'hex' ? 'Bytes in hex, then Enter' : 'Text to find, then Enter'}
      value={useHits((state) => state.pattern)}
      onChange={({ target }) => useHits.setState({ pattern: target.value })}
      onRun={search}
    />
  );
}

const placeOf = ({ fileSystem, path, partition, volume }: Hit) =>
  fileSystem === null
    ? `${[partition, volume].filter(Boolean).join('/')}, in no file`
    : `${fileSystem}${path}`;

export function HitList({ onOpen }: { onOpen: (hit: Hit) => void }) {
  const { running, progress, hits, hasMore, opened, error } = useHits();
  if (error) return <Banner tone="danger">{error}</Banner>;
  if (running) {
    return (
      <div className="list-note stack">
        <p className="muted">{progress?.stage ?? 'Searching'}…</p>
        <ProgressBar label="Searching" share={progress && progress.done / progress.total} />
        <Button onClick={dropHits}>Cancel</Button>
      </div>
    );
  }
  if (!hits)
    return <EmptyState>Finds every match, also in packed and deleted files, and between files.</EmptyState>;
  if (hits.length === 0) return <EmptyState>Not found.</EmptyState>;
  return (
    <>
      <p className="list-note muted small">
        {hasMore
          ? `The first ${MOST_HITS} hits. A longer pattern narrows them.`
          : countOf(hits.length, 'hit')}
      </p>
      <LinkList
        label="Search hits"
        items={hits}
        isCurrent={(hit) => hit === opened}
        onOpen={(hit) => {
          useHits.setState({ opened: hit });
          onOpen(hit);
        }}
      >
        {(hit) => (
          <span className="grow">
            <span className="hit-text mono small">{visibleText(hit.text)}</span>{' '}
            <span className="link-detail">
              <bdi>{placeOf(hit)}</bdi> · {formatHex(hit.offset)}{' '}
              {hit.state && hit.state !== 'live' && <Badge>{hit.state}</Badge>}{' '}
              {hit.damaged && <Badge tone="danger">damaged</Badge>}
            </span>
          </span>
        )}
      </LinkList>
    </>
  );
}
