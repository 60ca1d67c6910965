import { LIMITS } from '../../core/limits';
import { useLayout } from '../state/selection';
import { listOf, NumberRow, setLayout, TextRow, useRangeNotation } from './fields';
import { Section } from './Section';

export function ErasedSection() {
  const { erasedThreshold, erasedIgnores } = useLayout();
  return (
    <Section title="Erased rule" summary={`up to ${erasedThreshold ?? 't'} zero bits`}>
      <NumberRow
        label="Threshold"
        hint="The most zero bits in an erased codeword"
        placeholder="t"
        value={erasedThreshold}
        max={LIMITS.erasedThreshold}
        onChange={(threshold) => setLayout({ erasedThreshold: threshold })}
        onClear={() => setLayout({ erasedThreshold: undefined })}
      />
      <TextRow
        label="Ignored bytes"
        hint="These may be written in an erased codeword"
        placeholder="a-b, c-d"
        value={erasedIgnores}
        notation={listOf(useRangeNotation())}
        onChange={(ranges) => setLayout({ erasedIgnores: ranges })}
      />
    </Section>
  );
}
