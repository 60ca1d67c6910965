import type { PropsWithChildren } from 'react';
import { useStore } from 'zustand';
import { layoutOf, outputLayout, outputPageSize, partitionPages } from '../../core/layout/layout';
import type { Partition } from '../../core/layout/model';
import { useConfig } from '../state/document';
import { useDump } from '../state/dump';
import { useResults } from '../state/results';
import { Checkbox, Field, Select } from '../ui';
import { formatCount, formatSize } from '../ui/format';
import { FigureTable } from './FigureTable';
import { choosePartition, useIsChosen, type OptionsStore } from './options';
import './export.css';

const BAD_BLOCK_POLICIES = [
  { value: 'auto', label: 'As the device reads each partition' },
  { value: 'keep', label: 'Keep them, so that offsets match the chip' },
  { value: 'skip', label: 'Skip them, as Linux does' },
] as const;

function PartitionChoice({ store, partition }: { store: OptionsStore; partition: Partition }) {
  const { name } = partition;
  const config = useConfig();
  const layout = layoutOf(config, partition);
  const { pageCount } = partitionPages(partition, layout.geometry, useDump().size);
  const scan = useResults(({ exact }) => exact?.partitions.find((each) => each.name === name));
  const { badBlocks, withSpare } = useStore(store);
  const ordered = useResults(({ order }) => order?.partitions.find((each) => each.name === name));
  const { pagesPerBlock } = layout.geometry;
  const blocks = Math.ceil(pageCount / pagesPerBlock);
  const leftOut = {
    auto: blocks - (ordered?.physical.length ?? blocks),
    keep: 0,
    skip: scan ? new Set([...scan.badBlocks, ...scan.reservedBlocks]).size : 0,
  }[badBlocks ?? 'auto'];
  const pages = Math.max(0, pageCount - leftOut * pagesPerBlock);
  const isOnly = config.partitions.length === 1;
  const isChosen = useIsChosen(store, name);
  const failed = scan?.codewords.uncorrectable;

  return (
    <tr>
      <td>
        <Checkbox
          checked={isChosen || isOnly}
          disabled={isOnly}
          onChange={(chosen) => choosePartition(store, partition, chosen)}
        >
          <span className="truncate">{name}</span>
        </Checkbox>
      </td>
      <td className="number">{formatSize(pages * outputPageSize(outputLayout(layout, { withSpare })))}</td>
      <td className="number">{scan ? formatCount(scan.badBlocks.length) : '…'}</td>
      <td className="number toned" data-tone={failed ? 'danger' : undefined}>
        {failed === undefined ? '…' : formatCount(failed)}
      </td>
    </tr>
  );
}

/** Which partitions come out, and in what shape. An export and a mount differ only in what `keepGoing` means. */
export function OutputOptions({
  store,
  children,
  ...labels
}: PropsWithChildren<{ store: OptionsStore; keepGoing: string }>) {
  const { partitions } = useConfig();
  const { badBlocks, withSpare = false, keepGoing = false } = useStore(store);
  const set = store.setState;
  return (
    <>
      <FigureTable label="Partitions" columns={['Partition', 'Size', 'Bad blocks', 'Failed']}>
        {partitions.map((partition) => (
          <PartitionChoice key={partition.name} store={store} partition={partition} />
        ))}
      </FigureTable>
      <Field label="Bad blocks">
        <Select
          value={badBlocks ?? 'auto'}
          options={BAD_BLOCK_POLICIES}
          onChange={(badBlocks) => set({ badBlocks })}
        />
      </Field>
      <div className="export-switches">
        <Checkbox checked={withSpare} onChange={(isOn) => set({ withSpare: isOn || undefined })}>
          With spare bytes after each page, in every partition
        </Checkbox>
        <Checkbox checked={keepGoing} onChange={(keepGoing) => set({ keepGoing })}>
          {labels.keepGoing}
        </Checkbox>
        {children}
      </div>
    </>
  );
}
