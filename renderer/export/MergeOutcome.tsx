import type { MergeResult } from '../../core/results/merge';
import { distinctNames, formatCount } from '../ui/format';
import { FigureTable } from './FigureTable';

const SHOWN_FAILURES = 50;

function Failures({ result: { failures, codewords } }: { result: MergeResult }) {
  const shown = failures.slice(0, SHOWN_FAILURES);
  const others = codewords.lost + codewords.conflicts - shown.length;
  return (
    <details>
      <summary>Where codewords are lost</summary>
      <ul className="plain-list muted small selectable">
        {shown.map(({ kind, block, page, codeword, offset }) => (
          <li key={offset}>
            Block {block}, page {page}, codeword {codeword + 1}, offset {offset}
            {kind === 'conflict' && ' (the reads conflict)'}
          </li>
        ))}
        {others > 0 && <li>and {formatCount(others)} more</li>}
      </ul>
    </details>
  );
}

/** Which read supplied what, and what is still lost. */
export function MergeOutcome({ result }: { result: MergeResult }) {
  const { reads, codewords, failures } = result;
  const names = distinctNames(reads.map(({ path }) => path));
  const isVote = Object.values(codewords).every((count) => count === 0);
  const rows = [
    { label: 'By vote', count: codewords.byVote, always: true },
    { label: 'By flipping disputed bits', count: codewords.byFlipping, always: true },
    { label: 'Voted, with no code to check', count: codewords.unchecked },
    { label: 'Failed in bad blocks', count: codewords.badBlockFailures },
    { label: 'In conflict', count: codewords.conflicts, isLoss: true },
    { label: 'Still lost', count: codewords.lost, isLoss: true, always: true },
  ].filter(({ count, always }) => !isVote && (always || count > 0));

  return (
    <>
      <FigureTable
        label="Sources"
        columns={isVote ? ['Source', 'Bits outvoted'] : ['Source', 'Codewords', 'Wrong bits']}
      >
        {reads.map(({ path, supplied, wrongBits }, index) => (
          <tr key={path}>
            <td className="truncate" title={path}>
              {names[index]}
            </td>
            {!isVote && <td className="number">{formatCount(supplied)}</td>}
            <td className="number">{formatCount(wrongBits)}</td>
          </tr>
        ))}
        {rows.map(({ label, count, isLoss }) => (
          <tr key={label} className="toned" data-tone={isLoss && count > 0 ? 'danger' : undefined}>
            <td>{label}</td>
            <td className="number">{formatCount(count)}</td>
            <td />
          </tr>
        ))}
      </FigureTable>
      {failures.length > 0 && <Failures result={result} />}
    </>
  );
}
