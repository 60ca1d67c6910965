import { Pencil, Plus, TableProperties } from 'lucide-react';
import { useMemo, useState } from 'react';
import { layoutOf, outputPageSize, partitionPages, rawBlockSize } from '../../core/layout/layout';
import type { Partition } from '../../core/layout/model';
import type { Tally } from '../../core/results/scan';
import { CommandButton, CommandIcon } from '../commands/CommandButton';
import { choosePartition, useExportOptions, useIsChosen } from '../export/options';
import { goToPage } from '../state/cursor';
import { validShare } from '../state/describe-counts';
import { editConfig, isBlank, useConfig } from '../state/document';
import { useDump } from '../state/dump';
import { bestFigures, useResults } from '../state/results';
import { selectPartition, useLayout, usePartition } from '../state/selection';
import { useRequest } from '../state/useRequest';
import { Checkbox, IconButton, Panel, Popover } from '../ui';
import { countOf, formatCount, formatSize } from '../ui/format';
import { straddlersOf, withPartitionAdded } from './changes';
import { PartitionForm } from './PartitionForm';
import './partitions.css';

function Health({ tally, isEstimate }: { tally: Tally; isEstimate: boolean }) {
  const { codewords, correctedBits } = tally;
  const about = isEstimate ? '≈ ' : '';
  if (codewords.uncorrectable > 0) {
    return (
      <span className="toned" data-tone="danger">
        {about + formatCount(codewords.uncorrectable)} failed
      </span>
    );
  }
  if (validShare(tally) === undefined)
    return codewords.unchecked > 0 ? 'unchecked' : codewords.erased > 0 && 'erased';
  return about + (correctedBits === 0 ? 'clean' : `${countOf(correctedBits, 'bit')} fixed`);
}

interface RowProps {
  partition: Partition;
  content?: string;
  onEdit: () => void;
}

function PartitionRow({ partition, content, onEdit }: RowProps) {
  const { name, startBlock, endBlock } = partition;
  const config = useConfig();
  const layout = layoutOf(config, partition);
  const { firstPage, pageCount } = partitionPages(partition, layout.geometry, useDump().size);
  const size = pageCount * outputPageSize(layout);
  const tally = useResults((results) => bestFigures(results)?.partitions.find((each) => each.name === name));
  const isEstimate = useResults(({ exact }) => !exact);
  const isSelected = usePartition() === partition;
  const isChosen = useIsChosen(useExportOptions, name);
  const straddlers = straddlersOf(config, partition).map((other) => other.name);

  function select() {
    selectPartition(name);
    if (pageCount > 0) goToPage(firstPage);
  }

  function edit() {
    selectPartition(name);
    onEdit();
  }

  return (
    <li className="partition" data-selected={isSelected}>
      {config.partitions.length > 1 && (
        <Checkbox
          aria-label={`Include ${name}`}
          title="Include in the export"
          checked={isChosen}
          onChange={(chosen) => choosePartition(useExportOptions, partition, chosen)}
        />
      )}
      <button
        aria-current={isSelected}
        onClick={select}
        onDoubleClick={edit}
        onKeyDown={({ key }) => key === 'F2' && edit()}
        title={content ? `${name}: ${content}` : name}
      >
        <span className="row">
          <span className="partition-name truncate">{name}</span>{' '}
          <span className="partition-figure muted small">{size > 0 && formatSize(size)}</span>
        </span>{' '}
        <span className="row muted small">
          <span className="truncate">
            Blocks {startBlock}–{endBlock === -1 ? 'end' : endBlock}
          </span>{' '}
          <span className="partition-figure">
            {tally && <Health tally={tally} isEstimate={isEstimate} />}
          </span>
        </span>{' '}
        {content && <span className="partition-note muted small truncate">{content}</span>}{' '}
        {straddlers.length > 0 && (
          <span className="partition-note toned small truncate" data-tone="warning">
            Overlaps {straddlers.join(', ')}
          </span>
        )}
      </button>
    </li>
  );
}

/** What each partition holds. Asked once the scan is over, so that it never slows an edit's answer. */
function useContents(isWanted: boolean) {
  const dump = useDump().id;
  const config = useConfig();
  const isDue = useResults(({ exact }) => exact !== undefined) && isWanted && !isBlank(config);
  const params = useMemo(() => (isDue ? { dump, config } : undefined), [isDue, dump, config]);
  const known = useRequest('labelPartitions', params).reply?.filter(({ content }) => content !== 'unknown');
  return new Map(known?.map(({ name, content }) => [name, content]));
}

export function PartitionsPanel({ withContents = false }: { withContents?: boolean }) {
  const config = useConfig();
  const { partitions } = config;
  const layout = useLayout();
  const blockCount = useDump().size / rawBlockSize(layout.geometry);
  const contents = useContents(withContents);
  const offersTables = partitions.length === 1 && !isBlank(config);
  const [isEditing, setEditing] = useState(false);

  function add() {
    editConfig((config) => {
      const grown = withPartitionAdded(config, layout.name, blockCount);
      const added = grown.partitions[config.partitions.length];
      selectPartition(added.name);
      goToPage(added.startBlock * layout.geometry.pagesPerBlock);
      return grown;
    });
    setEditing(true);
  }

  const actions = (
    <>
      {!offersTables && <CommandIcon command="tables" icon={TableProperties} />}
      <IconButton icon={Plus} label="Add partition" onClick={add} />
      <Popover
        label="Partition"
        side="right"
        width={320}
        open={isEditing}
        onOpenChange={setEditing}
        trigger={<IconButton icon={Pencil} label="Edit partition" />}
      >
        <PartitionForm />
      </Popover>
    </>
  );
  return (
    <Panel title="Partitions" actions={actions} flush>
      <ul className="plain-list">
        {partitions.map((partition) => (
          <PartitionRow
            key={partition.name}
            partition={partition}
            content={contents.get(partition.name)}
            onEdit={() => setEditing(true)}
          />
        ))}
      </ul>
      {offersTables && <CommandButton command="tables" icon={TableProperties} className="partitions-offer" />}
    </Panel>
  );
}
