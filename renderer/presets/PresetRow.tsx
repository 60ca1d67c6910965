import type { KeyboardEvent, ReactNode } from 'react';
import type { PresetInfo } from '../../presets';
import type { RankedPreset } from '../../presets/rank';
import { Badge } from '../ui';
import { formatPercent } from '../ui/format';

function Score({ ranked: { evidence, layout, complete } }: { ranked: RankedPreset }) {
  const { decoded, written, protectedUserBytes, score } = evidence;
  const reach = `${protectedUserBytes} of a page's ${layout.geometry.pageSize} data bytes`;
  return (
    <span title={`${decoded} of ${written} sampled codewords decode, which vouches for ${reach}.`}>
      <Badge tone={complete ? 'good' : 'warning'}>
        {formatPercent(score)}
        {!complete && score > 0.5 && ' · unproven'}
      </Badge>
    </span>
  );
}

/** The list is one tab stop, and the arrow keys move within it. */
function moveFocus(event: KeyboardEvent<HTMLButtonElement>) {
  const panel = event.currentTarget.closest('.presets');
  const rows = [...(panel?.querySelectorAll<HTMLElement>('.preset > button') ?? [])];
  const here = rows.indexOf(event.currentTarget);
  const places: Partial<Record<string, number>> = {
    ArrowUp: here - 1,
    ArrowDown: here + 1,
    Home: 0,
    End: rows.length - 1,
  };
  const place = places[event.key];
  if (place === undefined || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  rows[Math.max(0, Math.min(rows.length - 1, place))].focus();
}

interface Props {
  preset: PresetInfo;
  ranked?: RankedPreset;
  isApplied: boolean;
  isTabStop: boolean;
  onPick: () => void;
  /** Its form, while it is the chosen one. */
  children?: ReactNode;
}

export function PresetRow({ preset, ranked, isApplied, isTabStop, onPick, children }: Props) {
  const { name, kind, title, summary } = preset;
  return (
    <li className="preset">
      <button
        aria-current={isApplied}
        tabIndex={isTabStop ? 0 : -1}
        title={summary}
        onClick={onPick}
        onKeyDown={moveFocus}
      >
        <span className="row">
          <span className="preset-name grow truncate">{name}</span> {ranked && <Score ranked={ranked} />}
        </span>{' '}
        <span className="row muted small">
          <span className="grow truncate">{kind === 'device' ? summary : title}</span>{' '}
          {ranked?.parameters.ecc}
        </span>
      </button>
      {children && (
        <div className="preset-form" role="group" aria-label="Preset parameters">
          {children}
        </div>
      )}
    </li>
  );
}
