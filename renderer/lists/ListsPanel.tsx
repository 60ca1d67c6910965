import { create } from 'zustand';
import { NO_LAYOUT } from '../export/inputs';
import { isBlank, useConfig } from '../state/document';
import { useResults } from '../state/results';
import { useRemarks } from '../state/useRemarks';
import { EmptyState, Segmented } from '../ui';
import { formatCompact } from '../ui/format';
import { FailureList } from './FailureList';
import { FindingList } from './FindingList';
import './lists.css';

type List = 'findings' | 'failed' | 'hits';

const useChosenList = create<{ list?: List }>(() => ({}));

const counted = (label: string, count = 0) => (count > 0 ? `${label} ${formatCompact(count)}` : label);

/** What there is to look at on the chip. Until the user picks a list, the most pressing one shows. */
export function ListsPanel() {
  const remarks = useRemarks();
  const failed = useResults(({ exact }) => exact?.totals.codewords.uncorrectable);
  const problem = useResults((results) => results.problem?.message);
  const obstacle = isBlank(useConfig()) ? NO_LAYOUT : problem;
  const list = useChosenList().list ?? (failed && remarks.length === 0 ? 'failed' : 'findings');

  function content() {
    if (list === 'findings' && remarks.length > 0) return <FindingList remarks={remarks} />;
    if (obstacle) return <EmptyState>{obstacle}</EmptyState>;
    if (list === 'failed') return <FailureList />;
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
            { value: 'hits', label: 'Hits' },
          ]}
          onChange={(list) => useChosenList.setState({ list })}
        />
      </div>
      <div className="panel-body" data-flush>
        {content()}
      </div>
    </section>
  );
}
