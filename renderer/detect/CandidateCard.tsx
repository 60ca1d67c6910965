import type { Candidate, Confidence } from '../../core/detect/result';
import { Badge, Banner, type Tone } from '../ui';
import { countOf, formatCount } from '../ui/format';
import { EvidenceBars } from './EvidenceBars';
import { Sentences } from './Sentences';

const TONES: Record<Confidence, Tone | undefined> = {
  proven: 'good',
  likely: 'warning',
  unchecked: undefined,
};

function regionsOf({ config: { partitions } }: Candidate): string[] {
  if (partitions.length < 2) return [];
  return partitions.map(
    ({ name, startBlock, endBlock }) => `${name}: blocks ${startBlock}–${endBlock === -1 ? 'end' : endBlock}`,
  );
}

function Grounds({ candidate }: { candidate: Candidate }) {
  const { confidence, evidence, proven, inferred, unexplained, notes } = candidate;
  return (
    <div className="candidate-grounds stack">
      {confidence !== 'unchecked' && (
        <>
          <p className="small">
            {countOf(evidence.distinct, 'distinct codeword')} on {countOf(evidence.pages, 'sampled page')}
          </p>
          <EvidenceBars candidate={candidate} />
        </>
      )}
      {notes.map((note) => (
        <Banner key={note} tone="info">
          {note}
        </Banner>
      ))}
      <Sentences title="Regions">{regionsOf(candidate)}</Sentences>
      <Sentences title="Proven by the ECC">{proven}</Sentences>
      <Sentences title="Inferred">{inferred}</Sentences>
      <Sentences title="Unexplained">{unexplained}</Sentences>
    </div>
  );
}

interface Props {
  candidate: Candidate;
  isChosen: boolean;
  onChoose: () => void;
}

export function CandidateCard({ candidate, isChosen, onChoose }: Props) {
  const { title, confidence, evidence } = candidate;
  return (
    <div className="candidate">
      <label className="choice-row">
        <input type="radio" name="candidate" checked={isChosen} onChange={onChoose} />
        <span className="grow">
          <strong>{title}</strong>{' '}
          <span className="row muted small">
            <Badge tone={TONES[confidence]}>{confidence}</Badge>{' '}
            {confidence === 'unchecked'
              ? 'No code checks these bytes'
              : `${formatCount(evidence.decoded)} of ${countOf(evidence.written, 'codeword')} decode`}
          </span>
        </span>
      </label>
      {isChosen && <Grounds candidate={candidate} />}
    </div>
  );
}
