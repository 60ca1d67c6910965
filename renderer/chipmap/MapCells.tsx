import { type KeyboardEvent, type MouseEvent, type Ref, useEffect, useRef } from 'react';
import { useTheme } from '../state/preferences';
import { freshContext, pointIn } from '../ui/canvas';
import type { Size } from '../ui/useElementSize';
import type { Arrangement } from './arrangement';
import { blockAt, type CellGrid, cellOrigin, worstBlock } from './cells';
import { drawMap } from './drawMap';

interface Props {
  ref: Ref<HTMLDivElement>;
  size: Size;
  grid: CellGrid;
  arrangement: Arrangement;
  /** This and the callbacks count positions in the arrangement. */
  current: number;
  description: string;
  onGo: (position: number) => void;
  onHover: (position: number | undefined) => void;
  onToggleBad: () => void;
}

/** The cells of the map, as one control for the pointer and the keys. */
export function MapCells(props: Props) {
  const { ref, size, grid, arrangement, current, description, onGo, onHover, onToggleBad } = props;
  const canvas = useRef<HTMLCanvasElement>(null);
  const theme = useTheme();
  const last = grid.blockCount - 1;

  useEffect(() => {
    const context = freshContext(canvas.current, size);
    if (context) drawMap(context, grid, arrangement);
  }, [size, grid, arrangement, theme]);

  function positionUnder(event: MouseEvent) {
    const { x, y } = pointIn(event);
    const first = blockAt(grid, x, y);
    return first !== undefined && arrangement.map
      ? worstBlock(arrangement.map, first, grid.blocksPerCell)
      : first;
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const column = grid.rows * grid.blocksPerCell;
    const steps: Record<string, number | undefined> = {
      ArrowUp: -1,
      ArrowDown: 1,
      ArrowLeft: -column,
      ArrowRight: column,
      Home: -Infinity,
      End: Infinity,
    };
    const step = steps[event.key];
    onHover(undefined);
    if (step) onGo(Math.max(0, Math.min(last, current + step)));
    else if (event.key.toUpperCase() === 'B') onToggleBad();
    else return;
    event.preventDefault();
  }

  const { x: left, y: top } = cellOrigin(grid, current);
  return (
    <div
      ref={ref}
      className="chip-cells"
      role="slider"
      tabIndex={0}
      aria-label="Chip map"
      aria-valuemin={0}
      aria-valuemax={last}
      aria-valuenow={current}
      aria-valuetext={description}
      onKeyDown={onKeyDown}
      onClick={(event) => onGo(positionUnder(event) ?? current)}
      onPointerMove={(event) => onHover(positionUnder(event))}
      onPointerLeave={() => onHover(undefined)}
    >
      <canvas ref={canvas} />
      <div
        className="chip-cursor"
        style={{ left, top, width: grid.cellWidth - 1, height: grid.cellHeight - 1 }}
      />
    </div>
  );
}
