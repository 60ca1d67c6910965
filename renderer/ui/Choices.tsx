import { ToggleGroup } from 'radix-ui';
import type { ComponentProps, ReactNode } from 'react';

export interface Option<Value> {
  value: Value;
  label: string;
  disabled?: boolean;
}

interface ChoiceProps<Value> {
  value: Value;
  options: readonly Option<Value>[];
  onChange: (value: Value) => void;
}

function pick<Value>({ options, onChange }: Omit<ChoiceProps<Value>, 'value'>, text: string) {
  const option = options.find(({ value }) => String(value) === text);
  if (option) onChange(option.value);
}

type SelectProps<Value> = ChoiceProps<Value> & Omit<ComponentProps<'select'>, 'value' | 'onChange'>;

export function Select<Value extends string | number>(props: SelectProps<Value>) {
  const { options, onChange, className = '', ...rest } = props;
  return (
    <select
      className={`input ${className}`}
      onChange={({ target }) => pick({ options, onChange }, target.value)}
      {...rest}
    >
      {options.map(({ value, label, disabled }) => (
        <option key={value} value={value} disabled={disabled}>
          {label}
        </option>
      ))}
    </select>
  );
}

/** One of a few choices, all in sight. */
export function Segmented<Value extends string | number>(props: ChoiceProps<Value> & { label: string }) {
  return (
    <ToggleGroup.Root
      type="single"
      className="segmented"
      aria-label={props.label}
      value={String(props.value)}
      onValueChange={(text) => pick(props, text)}
    >
      {props.options.map(({ value, label, disabled }) => (
        <ToggleGroup.Item key={value} value={String(value)} disabled={disabled}>
          {label}
        </ToggleGroup.Item>
      ))}
    </ToggleGroup.Root>
  );
}

interface CheckboxProps extends Omit<ComponentProps<'input'>, 'onChange'> {
  checked: boolean;
  onChange: (checked: boolean) => void;
  children?: ReactNode;
}

export function Checkbox({ onChange, children, ...rest }: CheckboxProps) {
  return (
    <label className="checkbox">
      <input type="checkbox" onChange={({ target }) => onChange(target.checked)} {...rest} />
      {children}
    </label>
  );
}
