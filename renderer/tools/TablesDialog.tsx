import { useMemo, useState } from 'react';
import type { FoundTable } from '../../core/results/tables';
import { NO_LAYOUT } from '../export/inputs';
import { closeDialog } from '../state/dialogs';
import { editConfig, isBlank, useConfig } from '../state/document';
import { useDump } from '../state/dump';
import { remarksOn } from '../state/findings';
import { useRequest } from '../state/useRequest';
import { Badge, Banner, Button, Dialog, ProgressBar } from '../ui';
import { countOf } from '../ui/format';
import { TableDetails } from './TableDetails';
import './tools.css';

interface ListProps {
  tables: readonly FoundTable[];
  chosen: FoundTable;
  onChoose: (index: number) => void;
}

function TableList({ tables, chosen, onChoose }: ListProps) {
  return (
    <div className="table-list" role="radiogroup" aria-label="Tables found">
      {tables.map((table, index) => (
        <label key={index} className="choice-row">
          <input type="radio" name="table" checked={table === chosen} onChange={() => onChoose(index)} />
          <span className="grow">
            <span className="row">
              <strong className="grow">{table.title}</strong> {index === 0 && <Badge tone="good">best</Badge>}
            </span>{' '}
            <span className="muted small">
              {countOf(table.partitions.length, 'partition')} · {countOf(table.places.length, 'place')}
            </span>
          </span>
        </label>
      ))}
    </div>
  );
}

export function TablesDialog() {
  const dump = useDump().id;
  const config = useConfig();
  const params = useMemo(() => (isBlank(config) ? undefined : { dump, config }), [dump, config]);
  const { reply, error, progress, pending } = useRequest('findTables', params);
  const [index, setIndex] = useState(0);
  const chosen = reply?.tables.at(index);
  const conflicts = reply !== undefined && reply.tables.length > 1;

  function apply(table: FoundTable) {
    editConfig(() => table.config);
    closeDialog();
  }

  const footer = (
    <>
      <span className="grow muted">
        {conflicts && 'These tables differ. Only the chosen one is applied.'}
      </span>
      <Button onClick={closeDialog}>Cancel</Button>
      {/* Made anew once there is a table, so that it takes the focus. */}
      <Button
        key={String(!chosen)}
        autoFocus
        variant="primary"
        disabled={!chosen}
        onClick={() => chosen && apply(chosen)}
      >
        Apply
      </Button>
    </>
  );
  return (
    <Dialog
      title="Partition tables"
      description="What the corrected data says about how the chip is divided."
      width={conflicts ? 780 : 560}
      onClose={closeDialog}
      footer={footer}
    >
      {!params && <Banner tone="info">{NO_LAYOUT}</Banner>}
      {pending && <ProgressBar label="Searching" share={progress && progress.done / progress.total} />}
      {error && <Banner tone="danger">{error}</Banner>}
      {reply?.tables.length === 0 && (
        <Banner tone="info">
          No partition table was found. Check that the layout decodes the dump, or add partitions by hand.
          {'\n'}Looked for: {reply.sought.join(', ')}.
        </Banner>
      )}
      {remarksOn(reply?.findings.filter(({ kind }) => kind !== 'no-table') ?? []).map(({ message, tone }) => (
        <Banner key={message} tone={tone}>
          {message}
        </Banner>
      ))}
      {reply && chosen && (
        <div className="tables" data-conflicts={conflicts}>
          {conflicts && <TableList tables={reply.tables} chosen={chosen} onChoose={setIndex} />}
          <TableDetails table={chosen} />
        </div>
      )}
    </Dialog>
  );
}
