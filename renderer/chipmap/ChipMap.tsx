import { type KeyboardEvent, type MouseEvent, useEffect, useRef, useState } from 'react';
import { layoutOf, rawBlockSize, rawPageSize } from '../../core/layout/layout';
import type { Config } from '../../core/layout/model';
import type { ChipMap as BlockMap } from '../../core/results/chip-map';
import { verdictByHand } from '../partitions/changes';
import { markBlock } from '../partitions/edits';
import { goToPage, pageInSight, useCursor } from '../state/cursor';
import { useConfig } from '../state/document';
import { useDump } from '../state/dump';
import { selectPartitionAt } from '../state/places';
import { useTheme } from '../state/preferences';
import { healthOf, useResults } from '../state/results';
import { useGeometry, useSelection } from '../state/selection';
import { useStable } from '../state/useStable';
import { Button } from '../ui';
import { freshContext, pointIn } from '../ui/canvas';
import { countOf } from '../ui/format';
import { useElementSize } from '../ui/useElementSize';
import { blockAt, cellGrid, cellOrigin, worstBlock } from './cells';
import './chipmap.css';
import { drawMap } from './drawMap';
import { Legend } from './Legend';
import { PartitionBands } from './PartitionBands';
import { LOOKS } from './symbols';

function describeBlock(config: Config, map: BlockMap | undefined, block: number): string {
  const judged = verdictByHand(config, block);
  const facts = [LOOKS[healthOf(map, block)].label];
  if (judged) facts.push(`set ${judged} by hand`);
  if (map?.failed[block]) facts.push(countOf(map.failed[block], 'lost codeword'));
  if (map?.flips[block])
    facts.push(`${countOf(map.flips[block], 'flip')}, up to ${map.worst[block]} in a codeword`);
  return `Block ${block}: ${facts.join(', ')}`;
}

export function ChipMap() {
  const [frame, setFrame] = useState<HTMLElement | null>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const [hovered, setHovered] = useState<number>();
  const [config, size, theme] = [useConfig(), useElementSize(frame), useTheme()];
  const map = useResults((results) => results.map);
  const blockBytes = rawBlockSize(layoutOf(config, config.partitions[0]).geometry);
  const pageBytes = rawPageSize(useGeometry());
  const pageCount = Math.floor(useDump().size / pageBytes);
  const blockCount = Math.max(1, Math.ceil((pageCount * pageBytes) / blockBytes));
  const grid = useStable(cellGrid(blockCount, Math.max(1, size.width), Math.max(1, size.height)));

  useEffect(() => {
    const context = freshContext(canvas.current, size);
    if (context) drawMap(context, grid, map);
  }, [size, grid, map, theme]);

  const page = pageInSight(
    useCursor((state) => state.cursor.page),
    useSelection((state) => state.pagesInView),
  );
  const current = Math.min(blockCount - 1, Math.floor((page * pageBytes) / blockBytes));
  const judged = verdictByHand(config, current);
  const isBad = judged ? judged === 'bad' : healthOf(map, current) === 'bad';

  function goToBlock(block: number) {
    const first = Math.ceil((Math.max(0, Math.min(blockCount - 1, block)) * blockBytes) / pageBytes);
    selectPartitionAt(first);
    goToPage(Math.max(0, Math.min(pageCount - 1, first)));
  }

  function blockUnder(event: MouseEvent) {
    const { x, y } = pointIn(event);
    const first = blockAt(grid, x, y);
    return first !== undefined && map ? worstBlock(map, first, grid.blocksPerCell) : first;
  }

  function toggleBad() {
    markBlock(current, judged ? undefined : isBad ? 'good' : 'bad');
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const column = grid.rows * grid.blocksPerCell;
    const steps: Record<string, number | undefined> = {
      ArrowUp: -1,
      ArrowDown: 1,
      ArrowLeft: -column,
      ArrowRight: column,
      Home: -blockCount,
      End: blockCount,
    };
    const step = steps[event.key];
    setHovered(undefined);
    if (step) goToBlock(current + step);
    else if (event.key.toUpperCase() === 'B') toggleBad();
    else return;
    event.preventDefault();
  }

  const { x: left, y: top } = cellOrigin(grid, current);
  return (
    <section className="panel" aria-label="Chip map panel">
      <div className="panel-header chip-header">
        <h2 className="panel-title">Chip map</h2>
        <span className="grow truncate small">{describeBlock(config, map, hovered ?? current)}</span>
        <Button className="small" aria-keyshortcuts="B" onClick={toggleBad}>
          Mark block {current} {isBad ? 'good' : 'bad'}
        </Button>
      </div>
      <div className="chip-map">
        <PartitionBands pixelsPerByte={grid.cellWidth / (grid.rows * grid.blocksPerCell * blockBytes)} />
        <div
          ref={setFrame}
          className="chip-cells"
          role="slider"
          tabIndex={0}
          aria-label="Chip map"
          aria-valuemin={0}
          aria-valuemax={blockCount - 1}
          aria-valuenow={current}
          aria-valuetext={describeBlock(config, map, current)}
          onKeyDown={onKeyDown}
          onClick={(event) => goToBlock(blockUnder(event) ?? current)}
          onPointerMove={(event) => setHovered(blockUnder(event))}
          onPointerLeave={() => setHovered(undefined)}
        >
          <canvas ref={canvas} />
          <div
            className="chip-cursor"
            style={{ left, top, width: grid.cellWidth - 1, height: grid.cellHeight - 1 }}
          />
        </div>
        <Legend map={map} blocksPerCell={grid.blocksPerCell} />
      </div>
    </section>
  );
}
