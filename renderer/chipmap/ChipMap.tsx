import { useMemo, useState } from 'react';
import { layoutOf, rawBlockSize, rawPageSize } from '../../core/layout/layout';
import { verdictByHand, withBlockMarked } from '../partitions/changes';
import { useComparison } from '../state/comparison';
import { goToPage, pageInSight, useCursor } from '../state/cursor';
import { editConfig, useConfig } from '../state/document';
import { useDump } from '../state/dump';
import { selectPartitionAt } from '../state/places';
import { healthOf, useResults } from '../state/results';
import { useGeometry, useSelection } from '../state/selection';
import { useStable } from '../state/useStable';
import { Button, type Option, Segmented } from '../ui';
import { useElementSize } from '../ui/useElementSize';
import { arrange, isRearranged, type Order } from './arrangement';
import { cellGrid } from './cells';
import './chipmap.css';
import { describePosition } from './describe-block';
import { Legend } from './Legend';
import { MapCells } from './MapCells';
import { PartitionBands } from './PartitionBands';

const ORDERS: Option<Order>[] = [
  { value: 'physical', label: 'Physical' },
  { value: 'logical', label: 'Logical' },
];

export function ChipMap() {
  const [frame, setFrame] = useState<HTMLElement | null>(null);
  const [hovered, setHovered] = useState<number>();
  const [chosenOrder, setOrder] = useState<Order>('physical');
  const [config, size] = [useConfig(), useElementSize(frame)];
  const [map, order] = [useResults((results) => results.map), useResults((results) => results.order)];
  const hasTwoOrders = useMemo(() => order !== undefined && isRearranged(order), [order]);
  const shownOrder = hasTwoOrders ? chosenOrder : 'physical';
  const comparison = useComparison((state) => state.result);
  const arrangement = useMemo(
    () => arrange(map, order, shownOrder, comparison),
    [map, order, shownOrder, comparison],
  );
  const { blocks } = arrangement;

  const blockBytes = rawBlockSize(layoutOf(config, config.partitions[0]).geometry);
  const pageBytes = rawPageSize(useGeometry());
  const pageCount = Math.floor(useDump().size / pageBytes);
  const blockCount = Math.max(1, Math.ceil((pageCount * pageBytes) / blockBytes));
  const grid = useStable(
    cellGrid(blocks?.length ?? blockCount, Math.max(1, size.width), Math.max(1, size.height)),
  );

  const cursor = useCursor((state) => state.cursor);
  const page = pageInSight(
    cursor.page,
    useSelection((state) => state.pagesInView),
  );
  const block = Math.min(blockCount - 1, Math.floor((page * pageBytes) / blockBytes));
  // A missing block has no bytes to put the cursor on, so the map stays there by itself until the cursor moves.
  const [gap, setGap] = useState<{ position: number; cursor: unknown }>();
  const isInGap = blocks !== undefined && gap?.cursor === cursor;
  const current = isInGap ? gap.position : blocks ? Math.max(0, blocks.indexOf(block)) : block;

  function goTo(position: number) {
    const target = blocks?.[position] ?? position;
    if (target < 0) return setGap({ position, cursor });
    const first = Math.ceil((target * blockBytes) / pageBytes);
    selectPartitionAt(first);
    goToPage(Math.max(0, Math.min(pageCount - 1, first)));
  }

  const judged = verdictByHand(config, block);
  const isBad = judged ? judged === 'bad' : healthOf(map, block) === 'bad';
  function toggleBad() {
    if (!isInGap)
      editConfig((config) => withBlockMarked(config, block, judged ? undefined : isBad ? 'good' : 'bad'));
  }

  const describe = (position: number) => describePosition(position, arrangement, config, { map, order });
  return (
    <section className="panel" aria-label="Chip map panel">
      <div className="panel-header">
        <h2 className="panel-title">Chip map</h2>
        {hasTwoOrders && (
          <Segmented label="Order of the blocks" value={shownOrder} options={ORDERS} onChange={setOrder} />
        )}
        <Button aria-keyshortcuts="B" disabled={isInGap} onClick={toggleBad}>
          Mark block {block} {isBad ? 'good' : 'bad'}
        </Button>
      </div>
      <div className="chip-map">
        <PartitionBands pixelsPerByte={grid.cellWidth / (grid.rows * grid.blocksPerCell * blockBytes)} />
        <MapCells
          ref={setFrame}
          size={size}
          grid={grid}
          arrangement={arrangement}
          current={current}
          description={describe(current)}
          onGo={goTo}
          onHover={setHovered}
          onToggleBad={toggleBad}
        />
        <div>
          <p className="truncate small">{describe(hovered ?? current)}</p>
          <Legend arrangement={arrangement} blocksPerCell={grid.blocksPerCell} />
        </div>
      </div>
    </section>
  );
}
