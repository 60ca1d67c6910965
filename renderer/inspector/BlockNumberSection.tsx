import { addSpareField } from '../../core/layout/edits/spare-fields';
import type { BlockNumber, SpareField } from '../../core/layout/model';
import { LIMITS } from '../../core/limits';
import { pickField } from '../paint/brushStore';
import { editLayout, useLayout } from '../state/selection';
import { Button, Checkbox } from '../ui';
import { NumberRow, SelectRow, setLayout } from './fields';
import { Section } from './Section';

const NONE = { value: '', label: 'None' };
const BYTE_ORDERS = [
  { value: 'little-endian', label: 'Little-endian' },
  { value: 'big-endian', label: 'Big-endian' },
] as const;

/** Binds a number that may be left out to a row. */
function optional<Key extends string>(
  values: Partial<Record<Key, number>>,
  key: Key,
  change: (changes: Partial<Record<Key, number>>) => void,
) {
  const set = (value?: number) => change({ [key]: value } as Partial<Record<Key, number>>);
  return { value: values[key], onChange: set, onClear: set };
}

/** How a field's bytes make a number. `noun` starts each label. */
function Reading({ noun, name }: { noun: string; name: string }) {
  const { spareFields } = useLayout();
  const field = spareFields.find((each) => each.name === name);
  if (!field) return null;
  const change = (changes: Partial<SpareField>) =>
    setLayout({ spareFields: spareFields.map((each) => (each === field ? { ...field, ...changes } : each)) });
  return (
    <>
      <SelectRow
        label={`${noun} bytes`}
        value={field.byteOrder ?? 'little-endian'}
        options={BYTE_ORDERS}
        onChange={(byteOrder) => change({ byteOrder })}
      />
      <NumberRow
        label={`${noun} mask`}
        hex
        placeholder="All bits"
        max={2 ** 32 - 1}
        {...optional(field, 'mask', change)}
      />
      <NumberRow label={`${noun} shift`} placeholder="0" max={31} {...optional(field, 'shift', change)} />
      <Checkbox
        checked={field.inverted ?? false}
        onChange={(isOn) => change({ inverted: isOn || undefined })}
      >
        {noun} is stored inverted
      </Checkbox>
    </>
  );
}

/** Adds a field, makes it the block number, and hands the user its brush. */
function paintNumber() {
  editLayout((layout) => {
    const grown = addSpareField(layout);
    pickField(layout.spareFields.length);
    return { ...grown, blockNumber: { field: grown.spareFields[layout.spareFields.length].name } };
  });
}

export function BlockNumberSection() {
  const { spareFields, blockNumber: rule } = useLayout();
  const fields = [NONE, ...spareFields.map(({ name }) => ({ value: name, label: name }))];
  const change = (changes: Partial<BlockNumber>) =>
    rule && setLayout({ blockNumber: { ...rule, ...changes } });

  return (
    <Section title="Block numbers" summary={rule ? `in ${rule.field}` : 'none'}>
      {spareFields.length > 0 && (
        <SelectRow
          label="Number field"
          value={rule?.field ?? NONE.value}
          options={fields}
          onChange={(field) => setLayout({ blockNumber: field ? { ...rule, field } : undefined })}
        />
      )}
      {!rule && (
        <Button disabled={spareFields.length >= LIMITS.spareFields} onClick={paintNumber}>
          Paint the block number
        </Button>
      )}
      {rule && (
        <>
          <Reading noun="Number" name={rule.field} />
          <NumberRow label="First number" placeholder="0" {...optional(rule, 'first', change)} />
          <NumberRow
            label="Zone size"
            hint="Numbers start again after this many blocks"
            placeholder="No zones"
            min={1}
            max={LIMITS.numberedBlocks}
            {...optional(rule, 'zoneSize', change)}
          />
          <SelectRow
            label="Version field"
            hint="Higher in the newer of two blocks"
            value={rule.version ?? NONE.value}
            options={fields}
            onChange={(version) => change({ version: version || undefined })}
          />
          {rule.version !== undefined && <Reading noun="Version" name={rule.version} />}
        </>
      )}
    </Section>
  );
}
