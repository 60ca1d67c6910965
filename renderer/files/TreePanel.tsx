import { useMemo } from 'react';
import type { Hit } from '../../core/results/files';
import { HitList, HitSearchField, showHitOnChip } from '../lists/HitList';
import { type Option, Segmented, Select } from '../ui';
import { countOf, formatCompact } from '../ui/format';
import { FileTree, TREE_ID } from './FileTree';
import { SEARCH_ID, type Sought, useSought } from './search';
import { type Filter, FILTERS } from './tree';
import { goToFirstMatch, narrow, reveal, useView } from './view';

const SOUGHT: Option<Sought>[] = [
  { value: 'name', label: 'Name' },
  { value: 'text', label: 'Text' },
  { value: 'hex', label: 'Hex' },
];

const FILTER_LABELS: Record<Filter, string> = {
  all: 'All',
  damaged: 'Damaged',
  deleted: 'Deleted',
  earlier: 'Earlier',
};

function Filters() {
  const [forest, filter] = [useView((view) => view.forest), useView((view) => view.filter)];
  const options = useMemo(() => {
    const nodes = forest.flat();
    return (Object.keys(FILTERS) as Filter[]).map((value) => {
      const count = value === 'all' ? undefined : nodes.filter(FILTERS[value]).length;
      return {
        value,
        label: FILTER_LABELS[value] + (count ? ` ${formatCompact(count)}` : ''),
        disabled: count === 0,
      };
    });
  }, [forest]);
  return (
    <Segmented label="Show" value={filter} options={options} onChange={(filter) => narrow({ filter })} />
  );
}

function NameField() {
  return (
    <span className="command-field">
      <input
        id={SEARCH_ID}
        type="search"
        className="input"
        spellCheck={false}
        aria-label="Search the files"
        placeholder="Part of a name or path"
        value={useView((view) => view.name)}
        onChange={({ target }) => narrow({ name: target.value })}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' && event.key !== 'ArrowDown') return;
          event.preventDefault();
          goToFirstMatch();
          document.getElementById(TREE_ID)?.focus();
        }}
      />
    </span>
  );
}

function openHit(hit: Hit) {
  if (hit.at) reveal(hit.at, { start: hit.offset, end: hit.offset + hit.length });
  else showHitOnChip(hit);
}

export function TreePanel() {
  const { sought } = useSought();
  const forest = useView((view) => view.forest);
  const count = useMemo(
    () => forest.flat().filter(({ entry }) => entry.type === 'file' && entry.state === 'live').length,
    [forest],
  );
  return (
    <section className="panel" aria-label="Files panel">
      <div className="panel-header">
        <h2 className="panel-title">Files</h2>
        <span className="muted small truncate file-count">
          {countOf(count, 'file')} in {countOf(forest.length, 'file system')}
        </span>
      </div>
      <div className="file-filters stack">
        <span className="joined-fields">
          {sought === 'name' ? (
            <NameField />
          ) : (
            <HitSearchField id={SEARCH_ID} label="Search the files" kind={sought} />
          )}
          <Select
            aria-label="Search for"
            value={sought}
            options={SOUGHT}
            onChange={(sought) => useSought.setState({ sought })}
          />
        </span>
        {sought === 'name' && <Filters />}
      </div>
      <div className="panel-body" data-flush>
        {sought === 'name' ? <FileTree /> : <HitList onOpen={openHit} />}
      </div>
    </section>
  );
}
