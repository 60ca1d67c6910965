import { sentenceOf } from '../../core/findings';
import { chipFacts } from '../../core/results/chip-facts';
import type { ChipIdentity } from '../../core/formats/chip';
import { Banner } from '../ui';

export function ChipFacts({ chip }: { chip: ChipIdentity }) {
  return (
    <>
      <dl className="facts">
        {chipFacts(chip).map(([label, fact]) => (
          <div key={label}>
            <dt className="muted">{label}</dt>
            <dd className="selectable">{fact}</dd>
          </div>
        ))}
      </dl>
      {chip.findings.map((note) => (
        <Banner key={note.kind} tone="info">
          {sentenceOf(note)}
        </Banner>
      ))}
    </>
  );
}
