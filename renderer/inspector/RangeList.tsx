import { ArrowDown, ArrowUp, X } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useRef } from 'react';
import { flushSync } from 'react-dom';
import { moveItem } from '../../core/layout/edits/lists';
import { rawPageSize } from '../../core/layout/layout';
import type { Fill, MessagePart, Range } from '../../core/layout/model';
import { bitLength, isFill } from '../../core/layout/ranges';
import type { Role } from '../../core/layout/roles';
import { formatBit, formatLength, parseBit, parseRange } from '../paint/rangeText';
import { showRange } from '../state/cursor';
import { useGeometry } from '../state/selection';
import { IconButton, NumberField, TextField } from '../ui';
import { CommandField } from '../ui/CommandField';

interface RangeListProps<Part extends MessagePart> {
  /** Such as "Parity". Its controls are named "Parity range 1 start" and so on. */
  name: string;
  role: Role;
  parts: readonly Part[];
  /** Takes a new order, or a changed fill. */
  onChange: (parts: Part[]) => void;
  onResize: (index: number, range: Range) => void;
  onRemove: (index: number) => void;
  onAdd: (range: Range) => void;
  actions?: ReactNode;
}

/** An ordered list of ranges to edit by number. Each end is a byte, or `byte.bit`. */
export function RangeList<Part extends MessagePart>(props: RangeListProps<Part>) {
  const { name, role, parts, onChange, onResize, onRemove, onAdd, actions } = props;
  const size = rawPageSize(useGeometry());
  const list = useRef<HTMLOListElement>(null);

  /** The focus goes with the range, so that the key can be pressed again. */
  function move(from: number, to: number) {
    flushSync(() => onChange(moveItem(parts, from, to)));
    const buttons = [...(list.current?.children[to].querySelectorAll<HTMLElement>('.reorder:enabled') ?? [])];
    buttons.at(to < from ? 0 : -1)?.focus();
  }

  function add(text: string) {
    const range = parseRange(text, size);
    return typeof range === 'string' ? range : onAdd(range);
  }

  return (
    <div className="range-list" role="group" aria-label={`${name} ranges`}>
      <div className="range-list-header">
        <span className="swatch" data-role={role} />
        <span className="grow truncate">
          {name} <span className="muted small">{formatLength(bitLength(parts))}</span>
        </span>
        {actions}
        <CommandField
          key={parts.length}
          label={`Add a ${name.toLowerCase()} range`}
          placeholder="Add a–b"
          onRun={add}
        />
      </div>
      <ol ref={list} className="plain-list">
        {parts.map((part, index) => {
          const label = `${name} range ${index + 1}`;
          return (
            <li key={index}>
              {isFill(part) ? (
                <FillFields
                  label={label}
                  fill={part}
                  onChange={(fill) => onChange(parts.with(index, { ...part, ...fill }))}
                />
              ) : (
                <RangeFields
                  label={label}
                  range={part}
                  pageBits={size * 8}
                  onChange={(range) => onResize(index, range)}
                />
              )}
              {parts.length > 1 && (
                <>
                  <IconButton
                    className="reorder"
                    icon={ArrowUp}
                    label={`Move ${label.toLowerCase()} up`}
                    disabled={index === 0}
                    onClick={() => move(index, index - 1)}
                  />
                  <IconButton
                    className="reorder"
                    icon={ArrowDown}
                    label={`Move ${label.toLowerCase()} down`}
                    disabled={index === parts.length - 1}
                    onClick={() => move(index, index + 1)}
                  />
                </>
              )}
              <IconButton icon={X} label={`Remove ${label.toLowerCase()}`} onClick={() => onRemove(index)} />
            </li>
          );
        })}
      </ol>
    </div>
  );
}

const ARROW_STEPS: Record<string, number | undefined> = { ArrowUp: 1, ArrowDown: -1 };

interface RangeFieldsProps {
  label: string;
  range: Range;
  pageBits: number;
  onChange: (range: Range) => void;
}

function RangeFields({ label, range, pageBits, onChange }: RangeFieldsProps) {
  const length = range.end - range.start;

  /** A start typed past the end, or an end before the start, moves the whole range. */
  function withEnd(side: keyof Range, bit: number | undefined): Range | undefined {
    if (bit === undefined) return undefined;
    const changed = { ...range, [side]: bit };
    const start = side === 'start' ? bit : bit - length;
    const result = changed.start < changed.end ? changed : { start, end: start + length };
    return result.start >= 0 && result.end <= pageBits ? result : undefined;
  }

  function field(side: keyof Range) {
    const set = (bit: number | undefined) => {
      const changed = withEnd(side, bit);
      if (changed) onChange(changed);
    };
    const stepByArrow = (event: KeyboardEvent) => {
      const step = ARROW_STEPS[event.key];
      if (!step) return;
      event.preventDefault();
      set(range[side] + step * (event.shiftKey ? 1 : 8));
    };
    return (
      <TextField
        aria-label={`${label} ${side}`}
        title="A byte offset, or byte.bit such as 517.4. The arrow keys step by a byte, and with Shift by a bit."
        value={formatBit(range[side])}
        validate={(text) =>
          withEnd(side, parseBit(text))
            ? undefined
            : `Type an offset within the page's ${pageBits / 8} bytes.`
        }
        onCommit={(text) => set(parseBit(text))}
        onKeyDown={stepByArrow}
      />
    );
  }

  return (
    <>
      {field('start')}
      <span className="muted">–</span>
      {field('end')}
      <button
        type="button"
        className="range-length grow truncate small"
        title="Show in the grid"
        onClick={() => showRange(range)}
      >
        {formatLength(length)}
      </button>
    </>
  );
}

function FillFields({
  label,
  fill,
  onChange,
}: {
  label: string;
  fill: Fill;
  onChange: (fill: Fill) => void;
}) {
  return (
    <>
      <NumberField
        aria-label={`${label} fill length`}
        value={fill.bytes}
        min={1}
        max={65536}
        onChange={(bytes) => onChange({ ...fill, bytes })}
      />
      <span className="muted">×</span>
      <NumberField
        aria-label={`${label} fill byte`}
        hex
        value={fill.fill}
        max={0xff}
        onChange={(byte) => onChange({ ...fill, fill: byte })}
      />
      <span className="range-length grow truncate small">constant</span>
    </>
  );
}
