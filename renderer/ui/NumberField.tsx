import type { KeyboardEvent } from 'react';
import { formatCount, formatHex, parseInteger } from './format';
import { TextField, type TextFieldProps } from './TextField';

interface NumberFieldProps extends Omit<TextFieldProps, 'value' | 'onCommit' | 'validate'> {
  value: number | undefined;
  onChange: (value: number) => void;
  /** Allows the field to be emptied. */
  onClear?: () => void;
  min?: number;
  /** Said before the least value, where that alone would not explain itself. */
  whyMin?: string;
  max?: number;
  step?: number;
  /** Shows the value in hex. Either form can always be typed. */
  hex?: boolean;
}

const ARROW_DIRECTIONS: Record<string, number | undefined> = { ArrowUp: 1, ArrowDown: -1 };

/** A whole number in decimal or 0x hex. The arrow keys step it. */
export function NumberField(props: NumberFieldProps) {
  const {
    value,
    onChange,
    onClear,
    min = 0,
    whyMin,
    max = Number.MAX_SAFE_INTEGER,
    step = 1,
    hex,
    ...rest
  } = props;

  function validate(text: string) {
    if (onClear && text.trim() === '') return undefined;
    const typed = parseInteger(text);
    if (typed === undefined) return 'Type a whole number, in decimal or with 0x in hex.';
    if (typed < min) return `${whyMin ? `${whyMin}. ` : ''}At least ${formatCount(min)}.`;
    return typed > max ? `At most ${formatCount(max)}.` : undefined;
  }

  function commit(text: string) {
    const typed = parseInteger(text);
    if (typed === undefined) onClear?.();
    else if (typed !== value) onChange(typed);
  }

  function stepByArrow(event: KeyboardEvent<HTMLInputElement>) {
    const direction = ARROW_DIRECTIONS[event.key];
    if (!direction) return;
    event.preventDefault();
    const from = parseInteger(event.currentTarget.value) ?? min;
    commit(String(Math.min(max, Math.max(min, from + direction * step))));
  }

  const text = value === undefined ? '' : hex ? formatHex(value) : String(value);
  return <TextField value={text} validate={validate} onCommit={commit} onKeyDown={stepByArrow} {...rest} />;
}
