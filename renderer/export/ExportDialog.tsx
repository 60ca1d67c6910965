import { layoutOf, outputPageSize, partitionPages } from '../../core/layout/layout';
import type { Partition } from '../../core/layout/model';
import { closeDialog } from '../state/dialogs';
import { useConfig } from '../state/document';
import { useDump } from '../state/dump';
import { useResults } from '../state/results';
import { Banner, Button, Checkbox, Dialog, Field, Select } from '../ui';
import { formatCount, formatSize } from '../ui/format';
import { exportPartitions } from './actions';
import { chooseForExport, useExportOptions, useIsChosen } from './options';
import { useAttempt } from './useAttempt';
import './export.css';

const BAD_BLOCK_POLICIES = [
  { value: 'keep', label: 'Keep them, so that offsets match the chip' },
  { value: 'skip', label: 'Skip them, as Linux does' },
] as const;

function PartitionChoice({ partition }: { partition: Partition }) {
  const { name } = partition;
  const config = useConfig();
  const layout = layoutOf(config, partition);
  const { pageCount } = partitionPages(partition, layout.geometry, useDump().size);
  const scan = useResults(({ exact }) => exact?.partitions.find((each) => each.name === name));
  const { badBlocks, withSpare } = useExportOptions();
  const skipped =
    badBlocks === 'skip' && scan ? new Set([...scan.badBlocks, ...scan.reservedBlocks]).size : 0;
  const pages = Math.max(0, pageCount - skipped * layout.geometry.pagesPerBlock);
  const isOnly = config.partitions.length === 1;
  const isChosen = useIsChosen(name);
  const failed = scan?.codewords.uncorrectable;

  return (
    <tr>
      <td>
        <Checkbox
          checked={isChosen || isOnly}
          disabled={isOnly}
          onChange={(chosen) => chooseForExport(name, chosen)}
        >
          <span className="truncate">{name}</span>
        </Checkbox>
      </td>
      <td className="number">{formatSize(pages * outputPageSize(layout, withSpare))}</td>
      <td className="number">{scan ? formatCount(scan.badBlocks.length) : '…'}</td>
      <td className="number toned" data-tone={failed ? 'danger' : undefined}>
        {failed === undefined ? '…' : formatCount(failed)}
      </td>
    </tr>
  );
}

export function ExportDialog() {
  const { partitions } = useConfig();
  const { badBlocks, withSpare, keepGoing } = useExportOptions();
  const [attempt, problem] = useAttempt(exportPartitions);
  const set = useExportOptions.setState;

  const footer = (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button variant="primary" onClick={attempt}>
        Export to a folder…
      </Button>
    </>
  );
  return (
    <Dialog
      title="Export partitions"
      description="A file of corrected data for each, and a report."
      onClose={closeDialog}
      footer={footer}
    >
      <div className="export-list">
        <table className="table">
          <thead>
            <tr>
              <th>Partition</th>
              <th className="number">Size</th>
              <th className="number">Bad blocks</th>
              <th className="number">Failed</th>
            </tr>
          </thead>
          <tbody>
            {partitions.map((partition) => (
              <PartitionChoice key={partition.name} partition={partition} />
            ))}
          </tbody>
        </table>
      </div>
      <Field label="Bad blocks">
        <Select value={badBlocks} options={BAD_BLOCK_POLICIES} onChange={(badBlocks) => set({ badBlocks })} />
      </Field>
      <div className="export-switches">
        <Checkbox checked={withSpare} onChange={(withSpare) => set({ withSpare })}>
          With spare bytes after each page, as YAFFS2 needs
        </Checkbox>
        <Checkbox checked={keepGoing} onChange={(keepGoing) => set({ keepGoing })}>
          Keep going: also write partitions with failed codewords
        </Checkbox>
      </div>
      {problem && <Banner tone="danger">{problem}</Banner>}
    </Dialog>
  );
}
