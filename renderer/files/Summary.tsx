import { FILE_VERDICTS } from '../../core/files/types';
import { useFiles } from '../state/files';
import { remarksOn } from '../state/findings';
import { Banner } from '../ui';
import { formatCount } from '../ui/format';
import { VERDICT_LOOKS, VerdictMark } from './verdicts';

/** How the files were found, and what there is to say of them. */
export function Summary() {
  const { listing, discovered } = useFiles();
  const findings = [...Object.values(discovered ?? {}).flat(), ...(listing?.findings ?? [])];
  return (
    <div className="panel-body stack" role="group" aria-label="Summary" tabIndex={0}>
      {remarksOn(findings).map(({ message, tone }, index) => (
        <Banner key={index} tone={tone}>
          {message}
        </Banner>
      ))}
      <p className="muted">Pick a file to see what it holds.</p>
    </div>
  );
}

/** The marks of the tree, with how many live entries have each. */
export function VerdictLegend() {
  const live = useFiles(({ listing }) => listing?.counts.live);
  return (
    <ul className="plain-list stack" aria-label="Live entries by verdict">
      {FILE_VERDICTS.map((verdict) => (
        <li key={verdict} className="verdict-legend">
          <VerdictMark verdict={verdict} label="Mark" />
          <span>
            {formatCount(live?.[verdict] ?? 0)} {verdict}{' '}
            <span className="link-detail">{VERDICT_LOOKS[verdict].meaning}</span>
          </span>
        </li>
      ))}
    </ul>
  );
}
