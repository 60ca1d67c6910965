import { useEffect } from 'react';
import type { EvidenceFile } from '../../core/case';
import { ALGORITHM_NAMES, algorithmOf, ALGORITHMS } from '../../core/hashes';
import { useCase } from '../state/case';
import { remarksOn } from '../state/findings';
import { Banner, Button, Facts, ProgressBar, ToneIcon } from '../ui';
import { CommandField } from '../ui/CommandField';
import { countOf, formatTime } from '../ui/format';
import { hashEvidence, useHashing } from './evidence';

function FileFacts({ file }: { file: EvidenceFile }) {
  const sums = ALGORITHMS.toReversed().map(
    (algorithm) =>
      [
        ALGORITHM_NAMES[algorithm],
        file[algorithm] && <span className="mono small">{file[algorithm]}</span>,
      ] as const,
  );
  return <Facts>{[['File', file.path], ['Size', countOf(file.size, 'byte')], ...sums]}</Facts>;
}

function checkAgainst(typed: string) {
  if (!algorithmOf(typed.trim())) return 'Paste an MD5, SHA-1 or SHA-256 sum: 32, 40 or 64 hex digits.';
  return hashEvidence({ expectHash: [typed.trim()] });
}

export function EvidenceSection() {
  const evidence = useCase((state) => state.case.evidence);
  const { running, share, findings, error } = useHashing();
  useEffect(() => {
    if (!useHashing.getState().findings) void hashEvidence();
  }, []);
  // Acquisition hashes are listed from the case, which keeps them.
  const remarks = remarksOn(findings?.filter(({ kind }) => kind === 'acquisition-unreadable') ?? []);

  return (
    <section className="stack" aria-label="Evidence">
      <div className="row">
        <h3 className="grow">Evidence</h3>
        {evidence && <span className="muted small">Hashed {formatTime(evidence.time)}</span>}
      </div>
      {running && <ProgressBar label="Hashing" share={share} />}
      {error && <Banner tone="danger">{error}</Banner>}
      {evidence?.files.map((file) => (
        <FileFacts key={file.path} file={file} />
      ))}
      {evidence?.acquisition.map(({ algorithm, expected, source, matches }) => (
        <p key={expected} className="row selectable">
          <ToneIcon tone={matches ? 'good' : 'danger'} />
          <span>
            {matches ? 'Matches' : 'Does not match'} the {ALGORITHM_NAMES[algorithm]}{' '}
            {source === null ? 'that was given' : `in ${source}`}:{' '}
            <span className="mono small">{expected}</span>
          </span>
        </p>
      ))}
      {remarks.map(({ message, tone }) => (
        <Banner key={message} tone={tone}>
          {message}
        </Banner>
      ))}
      {evidence && (
        <div className="row evidence-actions">
          <CommandField
            label="Acquisition hash"
            placeholder="Acquisition hash, then Enter"
            onRun={checkAgainst}
          />
          {!evidence.files.every(({ md5, sha1 }) => md5 && sha1) && (
            <Button disabled={running !== undefined} onClick={() => hashEvidence({ md5: true, sha1: true })}>
              Add MD5 and SHA-1
            </Button>
          )}
        </div>
      )}
    </section>
  );
}
