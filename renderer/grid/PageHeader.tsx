import { type Verdict, verdictBits, verdictKind, type VerdictKind } from '../../core/ecc/verdict';
import { rawPageSize } from '../../core/layout/layout';
import { useConfig } from '../state/document';
import { layoutAt, regionAt } from '../state/places';
import { healthOf, useResults } from '../state/results';
import type { Tone } from '../ui';
import { countOf, formatHex } from '../ui/format';

const LOOKS: Record<VerdictKind, { symbol: string; tone?: Tone }> = {
  clean: { symbol: '✓', tone: 'good' },
  corrected: { symbol: '', tone: 'warning' },
  erased: { symbol: 'FF' },
  uncorrectable: { symbol: '✕', tone: 'danger' },
  rescued: { symbol: '!', tone: 'warning' },
  unchecked: { symbol: '–' },
};

export function describeVerdict(verdict: Verdict): string {
  const bits = verdictBits(verdict);
  return bits > 0 ? `${verdictKind(verdict)}, ${countOf(bits, 'flip')}` : verdictKind(verdict);
}

interface PageHeaderProps {
  rowIndex: number;
  top: number;
  page: number;
  verdicts?: Uint16Array;
}

export function PageHeader({ rowIndex, top, page, verdicts }: PageHeaderProps) {
  const config = useConfig();
  const { geometry, codewords, name } = layoutAt(config, page);
  const partition = regionAt(config, page)?.partition;
  const start = page * rawPageSize(geometry);
  const isBad = useResults(({ map }) => map && healthOf(map, Math.floor(start / map.rawBlockSize)) === 'bad');
  const foreign = partition
    ? partition.layout !== name && `${partition.name} has another page size`
    : 'in no partition';

  return (
    <div className="hex-row" role="row" aria-rowindex={rowIndex + 1} style={{ top }}>
      <div className="page-header" role="rowheader">
        <strong>Page {page}</strong>
        <span className="muted truncate">
          {config.partitions.length > 1 && partition && `${partition.name} · `}
          block {Math.floor(page / geometry.pagesPerBlock)} · {formatHex((config.form?.skip ?? 0) + start)}
        </span>
        {isBad && (
          <span className="toned" data-tone="danger">
            bad block
          </span>
        )}
        {foreign && (
          <span className="toned truncate" data-tone="warning">
            {foreign}
          </span>
        )}
        <span className="verdicts">
          {codewords.length > 0 &&
            Array.from(verdicts ?? [], (verdict, index) => {
              const { symbol, tone } = LOOKS[verdictKind(verdict)];
              const label = `Codeword ${index + 1}: ${describeVerdict(verdict)}`;
              return (
                <span key={index} role="img" aria-label={label} title={label} data-tone={tone}>
                  {symbol}
                  {verdictBits(verdict) > 0 && `±${verdictBits(verdict)}`}
                </span>
              );
            })}
        </span>
      </div>
    </div>
  );
}
