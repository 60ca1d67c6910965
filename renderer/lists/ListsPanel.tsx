import { useState } from 'react';
import { create } from 'zustand';
import { NO_LAYOUT } from '../export/inputs';
import { PATTERN_KINDS, type PatternKind } from '../grid/queries';
import { isBlank, useConfig } from '../state/document';
import { useResults } from '../state/results';
import { useRemarks } from '../state/useRemarks';
import { EmptyState, Segmented, Select } from '../ui';
import { formatCompact } from '../ui/format';
import { FailureList } from './FailureList';
import { FindingList } from './FindingList';
import { HitList, HitSearchField, showHitOnChip } from './HitList';
import { useHits } from './hits';
import './lists.css';

type List = 'findings' | 'failed' | 'hits';

const useChosenList = create<{ list?: List }>(() => ({}));

const counted = (label: string, count = 0) => (count > 0 ? `${label} ${formatCompact(count)}` : label);

function HitSearch() {
  const [kind, setKind] = useState<PatternKind>('text');
  return (
    <div className="joined-fields list-search">
      <HitSearchField label="Find every match" kind={kind} />
      <Select aria-label="Kind of match" value={kind} options={PATTERN_KINDS} onChange={setKind} />
    </div>
  );
}

/** What there is to look at on the chip. Until the user picks a list, the most pressing one shows. */
export function ListsPanel() {
  const remarks = useRemarks();
  const failed = useResults(({ exact }) => exact?.totals.codewords.uncorrectable);
  const hits = useHits((state) => state.hits?.length);
  const problem = useResults((results) => results.problem?.message);
  const obstacle = isBlank(useConfig()) ? NO_LAYOUT : problem;
  const list = useChosenList().list ?? (failed && remarks.length === 0 ? 'failed' : 'findings');

  function content() {
    if (list === 'findings' && remarks.length > 0) return <FindingList remarks={remarks} />;
    if (obstacle) return <EmptyState>{obstacle}</EmptyState>;
    if (list === 'failed') return <FailureList />;
    if (list === 'hits') return <HitList onOpen={showHitOnChip} />;
    return (
      <EmptyState>{failed === undefined ? 'Scanning…' : 'The scan found nothing to remark on.'}</EmptyState>
    );
  }

  return (
    <section className="panel" aria-label="Lists panel">
      <div className="panel-header lists-header">
        <Segmented<List>
          label="List"
          value={list}
          options={[
            { value: 'findings', label: counted('Findings', remarks.length) },
            { value: 'failed', label: counted('Failed', failed) },
            { value: 'hits', label: counted('Hits', hits) },
          ]}
          onChange={(list) => useChosenList.setState({ list })}
        />
      </div>
      {list === 'hits' && !obstacle && <HitSearch />}
      <div className="panel-body" data-flush>
        {content()}
      </div>
    </section>
  );
}
