import { Fragment } from 'react';
import type { ExportOptions, ExportResult } from '../../core/results/export';
import { formatOdds } from '../../core/figures';
import { useDumpStore } from '../state/dump';
import { reportError } from '../state/notices';
import { Banner, Button } from '../ui';
import { countOf, formatCount, formatSize } from '../ui/format';
import { exportPartitions, extractFiles } from './actions';
import { FigureTable } from './FigureTable';
import type { Ending } from './job';

export function ExportOutcome({ result: { partitions } }: { result: ExportResult }) {
  const written = partitions.filter(({ output }) => output);
  const odds = Math.max(0, ...written.map(({ falseAcceptOdds }) => falseAcceptOdds ?? 0));
  return (
    <>
      <FigureTable
        label="Files written"
        columns={[
          written.some(({ output }) => output?.sha256) ? 'File and SHA-256' : 'File',
          'Size',
          'Bits corrected',
          'Failed',
        ]}
      >
        {partitions.map(({ name, output, correctedBits, codewords: { uncorrectable } }) => (
          <Fragment key={name}>
            <tr>
              <td className="truncate">{output?.file ?? name}</td>
              <td className="number">{output ? formatSize(output.size) : 'not written'}</td>
              <td className="number">{formatCount(correctedBits)}</td>
              <td className="number toned" data-tone={uncorrectable > 0 ? 'danger' : undefined}>
                {formatCount(uncorrectable)}
              </td>
            </tr>
            {output?.sha256 && (
              <tr className="export-hash">
                <td colSpan={4} className="muted selectable" title="SHA-256">
                  {output.sha256}
                </td>
              </tr>
            )}
          </Fragment>
        ))}
      </FigureTable>
      {odds > 0 && (
        <p className="muted small">
          A codeword beyond repair passes as good with odds of {formatOdds(odds)}.
        </p>
      )}
    </>
  );
}

/** "2 partitions", "1 file". An extraction of some files, or from a bare image, writes no partition on purpose. */
export function withheldOf({
  result,
  options,
}: Pick<Extract<Ending, { kind: 'export' }>, 'result' | 'options'>): string[] {
  const isLossy = ({ codewords, missingPages }: ExportResult['partitions'][number]) =>
    !result.files || (!options.only && codewords.uncorrectable + missingPages > 0);
  const partitions = result.partitions.filter((each) => !each.output && isLossy(each)).length;
  const files = options.keepGoing ? 0 : (result.files?.counts.live.damaged ?? 0);
  return [
    partitions > 0 && countOf(partitions, 'partition'),
    files > 0 && countOf(files, 'damaged file'),
  ].filter((each) => each !== false);
}

/** What an export withheld or left out, and the option that would have done otherwise. */
export function ExportAdvice({ result, options, files }: Extract<Ending, { kind: 'export' }>) {
  const { partitions, directory } = result;
  const isSameDump = useDumpStore((state) => state.files === files);
  const written = partitions.filter(({ output }) => output);
  const withheld = withheldOf({ result, options });
  const [kept, skipped] = ['keep', 'skip'].map((scheme) => {
    const readSo = written.filter(({ blockMap }) => (blockMap?.scheme ?? 'keep') === scheme);
    return new Set(readSo.flatMap(({ badBlocks }) => badBlocks)).size;
  });

  function againButton(label: string, changes: Pick<ExportOptions, 'badBlocks' | 'keepGoing'>) {
    const exportAgain = () =>
      (result.files ? extractFiles : exportPartitions)({
        directory,
        options: { ...options, ...changes },
      }).catch(reportError);
    return isSameDump && <Button onClick={exportAgain}>{label}</Button>;
  }

  return (
    <>
      {withheld.length > 0 && (
        <Banner tone="danger" actions={againButton('Write anyway', { keepGoing: true })}>
          Not written, since data is uncorrectable or missing: {withheld.join(' and ')}.
        </Banner>
      )}
      {skipped > 0 && (
        <Banner tone="info" actions={againButton('Keep bad blocks', { badBlocks: 'keep' })}>
          {countOf(skipped, 'bad block')} skipped.
        </Banner>
      )}
      {kept > 0 && (
        <Banner tone="info" actions={againButton('Skip bad blocks', { badBlocks: 'skip' })}>
          {countOf(kept, 'bad block')} kept in place.
        </Banner>
      )}
    </>
  );
}
