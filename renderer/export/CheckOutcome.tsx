import type { BatchResult } from '../../core/results/batch';
import type { Verification } from '../../core/results/verify';
import { reportError } from '../state/notices';
import { Button, Facts } from '../ui';
import { baseName, countOf, formatCount } from '../ui/format';
import { verifyWithDump } from './checks';
import { DiffOutcome } from './DiffOutcome';
import { FigureTable } from './FigureTable';
import type { Check } from './job';

function VerifyOutcome({
  result: { sha256, checked, dump, repeated },
  path,
}: {
  result: Verification;
  path: string;
}) {
  const states = {
    matches: repeated > 0 ? 'As recorded. The work was repeated and compared.' : 'As recorded.',
    differs: 'It differs from the record.',
    absent: <Button onClick={() => verifyWithDump(path).catch(reportError)}>Not at hand. Locate it…</Button>,
  };
  return (
    <Facts>
      {[
        ['Checked', countOf(checked, 'recorded file')],
        ['Dump', states[dump]],
        ['Its record', <span className="mono small">SHA-256 {sha256}</span>],
      ]}
    </Facts>
  );
}

function BatchOutcome({ result }: { result: BatchResult }) {
  const figure = (count: number | null) => (count === null ? '' : formatCount(count));
  return (
    <FigureTable label="Verdicts" columns={['Dump', 'Verdict', 'Files', 'Unsound', 'Failed codewords']}>
      {result.dumps.map(({ dump, folder, verdict, status, message, files, unsoundFiles, uncorrectable }) => (
        <tr key={folder} title={message ?? undefined}>
          <td className="truncate">{baseName(dump)}</td>
          <td className="number toned" data-tone={status === 0 ? undefined : 'danger'}>
            {verdict.replace('-', ' ')}
          </td>
          <td className="number">{figure(files)}</td>
          <td className="number">{figure(unsoundFiles)}</td>
          <td className="number">{figure(uncorrectable)}</td>
        </tr>
      ))}
    </FigureTable>
  );
}

export function CheckOutcome({ ending }: { ending: Check }) {
  if (ending.kind === 'verify') return <VerifyOutcome {...ending} />;
  if (ending.kind === 'diff') return <DiffOutcome result={ending.result} />;
  if (ending.kind === 'batch') return <BatchOutcome result={ending.result} />;
  return <p>{countOf(ending.result.lines, 'line')}, in the form that The Sleuth Kit's mactime reads.</p>;
}
