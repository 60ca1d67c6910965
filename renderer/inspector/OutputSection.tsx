import { withRange } from '../../core/layout/edits/lists';
import { outputPageSize, rawPageSize } from '../../core/layout/layout';
import type { Range } from '../../core/layout/model';
import { useLayout } from '../state/selection';
import { Checkbox } from '../ui';
import { countOf } from '../ui/format';
import { integerIn, listOf, type Notation, setLayout, TextRow } from './fields';
import { RangeList } from './RangeList';
import { Section } from './Section';

function swapNotation(pageBytes: number): Notation<readonly [number, number]> {
  const offsets = listOf(integerIn(0, pageBytes - 1), ' ');
  return {
    format: (pair) => pair.join(' ↔ '),
    parse(text) {
      const pair = offsets.parse(text.replace(/[↔<>:-]/g, ' '));
      if (typeof pair === 'string') return pair;
      return pair.length === 2 ? [pair[0], pair[1]] : 'Type pairs of offsets, such as 0 2048.';
    },
  };
}

export function OutputSection() {
  const layout = useLayout();
  const { swaps, geometry, strict } = layout;
  const editsOf = (field: 'user' | 'spare') => {
    const parts = layout[field];
    const onChange = (ranges: readonly Range[]) => setLayout({ [field]: ranges });
    return {
      parts,
      onChange,
      onResize: (index: number, range: Range) => onChange(parts.with(index, range)),
      onRemove: (index: number) => onChange(parts.toSpliced(index, 1)),
      onAdd: (range: Range) => onChange(withRange(parts, range)),
    };
  };
  const notes = [
    `${countOf(outputPageSize(layout), 'byte')} a page`,
    swaps.length > 0 && countOf(swaps.length, 'swap'),
    !strict && 'not strict',
  ];

  return (
    <Section title="Output" summary={notes.filter(Boolean).join(' · ')}>
      <RangeList name="User data" role="user" {...editsOf('user')} />
      <RangeList name="Spare" role="spare" {...editsOf('spare')} />
      {layout.spare.length === 0 && (
        <p className="muted small">With no spare ranges, all that is not user data counts as spare.</p>
      )}
      <TextRow
        label="Byte swaps"
        hint="Exchanged after correction, to undo a marker swap"
        placeholder={`0 ↔ ${geometry.pageSize}`}
        value={swaps}
        notation={listOf(swapNotation(rawPageSize(geometry)))}
        onChange={(pairs) => setLayout({ swaps: pairs })}
      />
      <Checkbox checked={strict} onChange={(checked) => setLayout({ strict: checked })}>
        Strict: a failed codeword stops the export
      </Checkbox>
    </Section>
  );
}
