import type { Candidate, Confidence } from '../../core/detect/result';
import { Badge, Banner, Button, type Tone } from '../ui';
import { countOf, formatCount } from '../ui/format';
import { EvidenceBars } from './EvidenceBars';
import { Score } from './Score';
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
          <Score candidate={candidate} />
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
  /** Applies it at once, with no preview. */
  onTake: () => void;
}

export function CandidateCard({ candidate, isChosen, onChoose, onTake }: Props) {
  const { title, confidence, evidence } = candidate;
  return (
    <div className="candidate">
      <label className="choice-row">
        <input type="radio" name="candidate" checked={isChosen} onChange={onChoose} />
        <span className="grow">
          <strong>{title}</strong>{' '}
          <span className="row muted small">
            <Badge tone={TONES[confidence]}>{confidence}</Badge>{' '}
            {candidate.stillScrambled && <Badge tone="danger">still scrambled</Badge>}{' '}
            {confidence === 'unchecked'
              ? 'No code checks these bytes'
              : `${formatCount(evidence.decoded)} of ${countOf(evidence.written, 'codeword')} decode`}
          </span>
        </span>
      </label>
      {isChosen ? (
        <Grounds candidate={candidate} />
      ) : (
        <Button className="candidate-take" onClick={onTake}>
          Take this reading
        </Button>
      )}
    </div>
  );
}
