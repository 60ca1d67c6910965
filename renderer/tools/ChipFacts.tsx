import { sentenceOf } from '../../core/findings';
import { chipFacts } from '../../core/results/chip-facts';
import type { ChipIdentity } from '../../core/formats/chip';
import { Banner, Facts } from '../ui';

export function ChipFacts({ chip }: { chip: ChipIdentity }) {
  return (
    <>
      <Facts>{chipFacts(chip)}</Facts>
      {chip.findings.map((note) => (
        <Banner key={note.kind} tone="info">
          {sentenceOf(note)}
        </Banner>
      ))}
    </>
  );
}
