import { useMemo } from 'react';
import { BLOCK_HEALTHS, type BlockHealth, type ChipMap } from '../../core/results/chip-map';
import { formatCount } from '../ui/format';
import { LOOKS } from './symbols';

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
  const { fill, ink = fill, mark } = LOOKS[health];
  const style = mark?.solid ? { fill: `var(${ink})` } : { stroke: `var(${ink})`, strokeWidth: 0.13 };
  return (
    <svg width={11} height={11} viewBox="-.5 -.5 1 1" style={{ background: `var(${fill})` }} aria-hidden>
      <path d={mark?.path} style={style} />
    </svg>
  );
}
