import { foundCode, type Candidate, type Detection, type GeometryGuess } from '../../core/detect/result';
import { Banner } from '../ui';
import { countOf } from '../ui/format';
import { CandidateCard } from './CandidateCard';
import { Sentences } from './Sentences';

function describeGeometry({ geometry, skip, swap, clear, pagesPerBlockAssumed }: GeometryGuess): string {
  return [
    `Pages of ${geometry.pageSize}+${geometry.oobSize} bytes${clear ? '' : " (by the file's size alone)"}`,
    `${geometry.pagesPerBlock} to a block${pagesPerBlockAssumed ? ' (assumed)' : ''}`,
    ...(skip > 0 ? [`after a header of ${countOf(skip, 'byte')}`] : []),
    ...(swap ? [`with the bytes of each ${swap}-bit word swapped`] : []),
  ].join(', ');
}

interface Props {
  detection: Detection;
  chosen?: Candidate;
  onChoose: (candidate: Candidate) => void;
  onTake: (candidate: Candidate) => void;
}

export function Findings({ detection, chosen, onChoose, onTake }: Props) {
  const { geometry, candidates, notes, tried } = detection;
  const isFound = foundCode(detection);
  return (
    <>
      <div className="detect-section stack">
        {!isFound && (
          <Banner tone="warning">
            {candidates.at(0)?.stillScrambled
              ? 'A code was found, but the data is still scrambled.'
              : 'No error-correcting code was found.'}
          </Banner>
        )}
        <p className="muted small selectable">
          {geometry ? describeGeometry(geometry) : 'The page size does not show in the dump'}.
        </p>
        {notes.map((note) => (
          <Banner key={note} tone="info">
            {note}
          </Banner>
        ))}
      </div>
      {candidates.length > 0 && (
        <div role="radiogroup" aria-label="Candidates">
          {candidates.map((candidate, index) => (
            <CandidateCard
              key={index}
              candidate={candidate}
              isChosen={candidate === chosen}
              onChoose={() => onChoose(candidate)}
              onTake={() => onTake(candidate)}
            />
          ))}
        </div>
      )}
      <div className="detect-section">
        <Sentences title="Tried">{tried}</Sentences>
      </div>
    </>
  );
}
