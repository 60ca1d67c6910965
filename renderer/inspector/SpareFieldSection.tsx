import { Paintbrush, X } from 'lucide-react';
import { FIELD_SETS } from '../../core/config';
import { withRange } from '../../core/layout/edits/lists';
import { addSpareField } from '../../core/layout/edits/spare-fields';
import type { Layout, Range, SpareField } from '../../core/layout/model';
import { LIMITS } from '../../core/limits';
import { pickField, useActiveField, useBrush } from '../paint/brushStore';
import { editLayout, useLayout } from '../state/selection';
import { Button, Checkbox, Field, IconButton, TextField } from '../ui';
import { NumberRow, setLayout } from './fields';
import { RangeList } from './RangeList';
import { Section } from './Section';

const LONGEST_NAME = 64;

/** The block number's rule names its fields, so it follows. Without a new name, the field is removed. */
function withFieldRenamed(layout: Layout, from: string, to: string | undefined): Layout {
  const follow = (name?: string) => (name === from ? to : name);
  const spareFields = layout.spareFields.flatMap((each) => {
    const name = follow(each.name);
    return name === undefined ? [] : [{ ...each, name }];
  });
  const rule = layout.blockNumber;
  const field = follow(rule?.field);
  const blockNumber =
    field === undefined
      ? undefined
      : { ...rule, field, copy: follow(rule?.copy), version: follow(rule?.version) };
  return { ...layout, spareFields, blockNumber };
}

function FieldRows({ fields, index }: { fields: readonly SpareField[]; index: number }) {
  const field = fields[index];
  const { name, ranges, exported, padding } = field;
  const isActive = useActiveField() === index;
  const isBrush = useBrush(({ tool }) => tool === 'field') && isActive;
  const change = (changed: Partial<SpareField>) =>
    setLayout({ spareFields: fields.with(index, { ...field, ...changed }) });
  const setRanges = (changed: readonly Range[]) => change({ ranges: changed });

  function problemWith(typed: string): string | undefined {
    if (typed === '' || typed.length > LONGEST_NAME) return `Type a name of 1 to ${LONGEST_NAME} characters.`;
    return fields.some((other) => other !== field && other.name === typed)
      ? 'Another field has this name.'
      : undefined;
  }

  return (
    <div className="spare-field" role="group" aria-label={`Field ${name}`}>
      <RangeList
        name={name}
        role="field"
        parts={ranges}
        onChange={setRanges}
        onResize={(at, range) => setRanges(ranges.with(at, range))}
        onRemove={(at) => setRanges(ranges.toSpliced(at, 1))}
        onAdd={(range) => setRanges(withRange(ranges, range))}
        actions={
          <>
            <IconButton
              icon={Paintbrush}
              label={`Paint ${name}`}
              aria-pressed={isBrush}
              onClick={() => pickField(index)}
            />
            <IconButton
              icon={X}
              label={`Remove the field ${name}`}
              onClick={() => editLayout((layout) => withFieldRenamed(layout, name, undefined))}
            />
          </>
        }
      />
      <Field label="Name">
        <TextField
          value={name}
          validate={problemWith}
          onCommit={(typed) => editLayout((layout) => withFieldRenamed(layout, name, typed))}
        />
      </Field>
      <Checkbox checked={exported} onChange={(checked) => change({ exported: checked })}>
        Append it to each exported page
      </Checkbox>
      {exported && (
        <NumberRow
          label="Zeros after it"
          value={padding}
          max={LIMITS.rawPageSize}
          onChange={(bytes) => change({ padding: bytes })}
        />
      )}
    </div>
  );
}

export function SpareFieldSection() {
  const { spareFields, geometry } = useLayout();

  function add() {
    editLayout(addSpareField);
    pickField(spareFields.length);
  }

  return (
    <Section title="Spare fields" summary={spareFields.map(({ name }) => name).join(', ') || 'none'}>
      {spareFields.map((_, index) => (
        <FieldRows key={index} fields={spareFields} index={index} />
      ))}
      <div className="spare-field-actions">
        <Button disabled={spareFields.length >= LIMITS.spareFields} onClick={add}>
          Add a field
        </Button>
        {spareFields.length === 0 &&
          FIELD_SETS.map(({ label, fieldsFor }) => (
            <Button key={label} onClick={() => setLayout({ spareFields: fieldsFor(geometry) })}>
              Add a {label}
            </Button>
          ))}
      </div>
    </Section>
  );
}
