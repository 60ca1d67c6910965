import { useMemo } from 'react';
import { formatCount } from '../ui/format';
import { BLOCK_HEALTHS } from '../../core/results/chip-map';
import type { Arrangement } from './arrangement';
import { FLAG_LOOKS, type Look, LOOKS } from './symbols';

function countLooks({ map, flags }: Arrangement): [Look, number][] {
  const looks = [...BLOCK_HEALTHS.map((health) => LOOKS[health]), ...Object.values(FLAG_LOOKS)];
  const counts = looks.map(() => 0);
  map?.health.forEach((code, position) => (counts[code] += Number(flags.get(position) !== 'missing')));
  for (const flag of flags.values()) counts[looks.indexOf(FLAG_LOOKS[flag])]++;
  return looks.map((look, index): [Look, number] => [look, counts[index]]).filter(([, count]) => count > 0);
}

function Sample({ look: { fill, ink = fill, mark } }: { look: Look }) {
  const style = mark?.solid
    ? { fill: `var(${ink})` }
    : { fill: 'none', stroke: `var(${ink})`, strokeWidth: 0.13 };
  return (
    <svg width={11} height={11} viewBox="-.5 -.5 1 1" style={{ background: `var(${fill})` }} aria-hidden>
      <path d={mark?.path} style={style} />
    </svg>
  );
}

/** The kinds of block that this chip has, with how many of each. */
export function Legend({ arrangement, blocksPerCell }: { arrangement: Arrangement; blocksPerCell: number }) {
  const counts = useMemo(() => countLooks(arrangement), [arrangement]);
  return (
    <ul className="chip-legend plain-list small muted" aria-label="Blocks by health">
      {counts.map(([look, count]) => (
        <li key={look.label}>
          <Sample look={look} />
          {formatCount(count)} {look.label}
        </li>
      ))}
      {blocksPerCell > 1 && <li>A cell shows the worst of {blocksPerCell}</li>}
    </ul>
  );
}
