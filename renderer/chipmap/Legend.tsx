import { useEffect, useMemo, useRef } from 'react';
import { BLOCK_HEALTHS, type BlockHealth, type ChipMap } from '../../core/results/chip-map';
import { freshContext } from '../ui/canvas';
import { useTheme } from '../state/preferences';
import { formatCount } from '../ui/format';
import { drawCell, LOOKS } from './symbols';

const SIDE = 11;

/** The kinds of block that this chip has, with how many of each. */
export function Legend({ map, blocksPerCell }: { map?: ChipMap; blocksPerCell: number }) {
  const counts = useMemo(() => {
    const tally = BLOCK_HEALTHS.map(() => 0);
    const health = map?.health ?? [];
    for (let block = 0; block < health.length; block++) tally[health[block]]++;
    return tally;
  }, [map]);
  return (
    <ul className="chip-legend plain-list small muted" aria-label="Blocks by health">
      {BLOCK_HEALTHS.map(
        (health, code) =>
          counts[code] > 0 && (
            <li key={health}>
              <Sample health={health} />
              {formatCount(counts[code])} {LOOKS[health].label}
            </li>
          ),
      )}
      {blocksPerCell > 1 && <li>A cell shows the worst of {blocksPerCell}</li>}
    </ul>
  );
}

function Sample({ health }: { health: BlockHealth }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const theme = useTheme();
  useEffect(() => {
    const context = freshContext(canvas.current, { width: SIDE, height: SIDE });
    if (context) drawCell(context, health, SIDE, SIDE);
  }, [health, theme]);
  return <canvas ref={canvas} style={{ width: SIDE, height: SIDE }} aria-hidden />;
}
