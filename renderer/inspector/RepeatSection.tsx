import { useState } from 'react';
import { usableCode } from '../../core/layout/check';
import { type Repeat, repeatCodeword, repeatProblem } from '../../core/layout/edits/repeat';
import type { Layout } from '../../core/layout/model';
import { bitLength } from '../../core/layout/ranges';
import { LIMITS } from '../../core/limits';
import { useActiveCodeword } from '../paint/brushStore';
import { formatBit, parseBit } from '../paint/rangeText';
import { editLayout, useLayout } from '../state/selection';
import { Button, NumberField, TextField, ToneIcon } from '../ui';
import { Section } from './Section';
import { useLikeliestRepeat } from './useLikeliestRepeat';

/** The strides that the codewords after `index` have now. */
function presentRepeat({ codewords }: Layout, index: number): Repeat | undefined {
  const [first, second] = codewords.slice(index, index + 2).map(({ message, parity }) => ({
    data: message.find((part) => 'start' in part)?.start,
    parity: parity.at(0)?.start ?? 0,
  }));
  if (first?.data === undefined || second?.data === undefined) return undefined;
  return {
    count: codewords.length,
    dataStride: second.data - first.data,
    parityStride: second.parity - first.parity,
  };
}

export function RepeatSection() {
  const layout = useLayout();
  const index = useActiveCodeword();
  const original = layout.codewords.at(index);
  const present = presentRepeat(layout, index);
  const likeliest = useLikeliestRepeat(layout, index, !present);
  const [typed, setTyped] = useState<Partial<Repeat> & { index?: number }>({});
  if (!original || bitLength(original.message) === 0) return null;

  const step = bitLength(original.message);
  const own = typed.index === index ? typed : {};
  const offered = present ?? likeliest.repeat ?? { count: index + 2, dataStride: step, parityStride: step };
  const repeat = { ...offered, ...own };
  const problem = repeatProblem(layout, index, repeat);
  const set = (fields: Partial<Repeat>) => setTyped({ ...own, ...fields, index });
  /** Interleaved data and parity move together, so one number sets both until the parity's is typed. */
  const setDataStride = (dataStride: number) =>
    set(
      repeat.dataStride === repeat.parityStride && parityIsInline(layout, index)
        ? { dataStride, parityStride: dataStride }
        : { dataStride },
    );

  function apply() {
    editLayout((each) => repeatCodeword(each, index, repeat));
    setTyped({});
  }

  return (
    <Section
      title="Repeat by stride"
      open={!present && likeliest.repeat !== undefined && usableCode(layout, original) !== undefined}
    >
      <div className="repeat-fields">
        <label>
          <span className="muted small">Count</span>
          <NumberField
            live
            value={repeat.count}
            min={2}
            max={LIMITS.codewordsPerPage}
            onChange={(count) => set({ count })}
          />
        </label>
        <StrideField label="Data stride" bits={repeat.dataStride} onChange={setDataStride} />
        <StrideField
          label="Parity stride"
          bits={repeat.parityStride}
          onChange={(parityStride) => set({ parityStride })}
        />
        <Button variant={present ? 'normal' : 'primary'} disabled={problem !== undefined} onClick={apply}>
          Repeat
        </Button>
      </div>
      {problem ? (
        <Note tone="warning" text={problem} />
      ) : (
        likeliest.proven &&
        !present &&
        own.index === undefined && <Note tone="good" text="The copies decode with these strides." />
      )}
    </Section>
  );
}

function parityIsInline({ codewords, geometry }: Layout, index: number): boolean {
  return codewords[index].parity.some(({ start }) => start < geometry.pageSize * 8);
}

function StrideField({
  label,
  bits,
  onChange,
}: {
  label: string;
  bits: number;
  onChange: (bits: number) => void;
}) {
  return (
    <label>
      <span className="muted small">{label}</span>
      <TextField
        live
        value={formatBit(bits)}
        validate={(text) =>
          parseBit(text) === undefined ? 'Type bytes, or bytes.bits such as 541.2.' : undefined
        }
        onCommit={(text) => onChange(parseBit(text) ?? bits)}
      />
    </label>
  );
}

function Note({ tone, text }: { tone: 'good' | 'warning'; text: string }) {
  return (
    <p className="row small">
      <ToneIcon tone={tone} /> {text}
    </p>
  );
}
