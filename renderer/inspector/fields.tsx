/** Labelled controls, one to a row of the inspector. */
import type { ComponentProps, ReactNode } from 'react';
import type { Layout, Range } from '../../core/layout/model';
import { rawPageSize } from '../../core/layout/layout';
import { formatBit, parseRange } from '../paint/rangeText';
import { editLayout, useGeometry } from '../state/selection';
import { Field, NumberField, type Option, Select, TextField } from '../ui';
import { parseInteger } from '../ui/format';

export function setLayout(fields: Partial<Layout>) {
  editLayout((layout) => ({ ...layout, ...fields }));
}

interface RowProps<Value> {
  label: string;
  hint?: ReactNode;
  value: Value;
  onChange: (value: Value) => void;
}

export function NumberRow({
  label,
  hint,
  ...rest
}: ComponentProps<typeof NumberField> & { label: string; hint?: ReactNode }) {
  return (
    <Field label={label} hint={hint}>
      <NumberField {...rest} />
    </Field>
  );
}

export function SelectRow<Value extends string | number>({
  label,
  hint,
  ...rest
}: RowProps<Value> & { options: readonly Option<Value>[] }) {
  return (
    <Field label={label} hint={hint}>
      <Select aria-label={label} {...rest} />
    </Field>
  );
}

/** How a value is written in a text box, and read back. A string from `parse` says what is wrong. */
export interface Notation<Value> {
  format(value: Value): string;
  parse(text: string): Value | string;
}

export function TextRow<Value extends object>(
  props: RowProps<Value> & { notation: Notation<Value>; placeholder?: string },
) {
  const { label, hint, value, onChange, notation, placeholder } = props;
  const problemWith = (text: string) => {
    const parsed = notation.parse(text);
    return typeof parsed === 'string' ? parsed : undefined;
  };
  return (
    <Field label={label} hint={hint}>
      <TextField
        value={notation.format(value)}
        placeholder={placeholder}
        validate={problemWith}
        onCommit={(text) => {
          const parsed = notation.parse(text);
          if (typeof parsed !== 'string') onChange(parsed);
        }}
      />
    </Field>
  );
}

export function listOf<Item extends object | number>(
  item: Notation<Item>,
  separator = ',',
  least = 0,
): Notation<readonly Item[]> {
  return {
    format: (items) => items.map((each) => item.format(each)).join(`${separator} `),
    parse(text) {
      const parsed = text
        .split(separator)
        .filter((part) => part.trim())
        .map(item.parse);
      if (parsed.length < least) return `Give at least ${least}.`;
      return (
        parsed.find((each) => typeof each === 'string') ??
        parsed.filter((each): each is Item => typeof each !== 'string')
      );
    },
  };
}

export function integerIn(
  least: number,
  most: number,
  format: (value: number) => string = String,
): Notation<number> {
  return {
    format,
    parse(text) {
      const value = parseInteger(text);
      return value !== undefined && value >= least && value <= most
        ? value
        : `Type whole numbers from ${least} to ${most}.`;
    },
  };
}

export function useRangeNotation(): Notation<Range> {
  const size = rawPageSize(useGeometry());
  return {
    format: ({ start, end }) => `${formatBit(start)}-${formatBit(end)}`,
    parse: (text) => parseRange(text, size),
  };
}
