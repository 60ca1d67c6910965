import type { KeyboardEvent, ReactNode } from 'react';

const STEPS: Partial<Record<string, number>> = { ArrowUp: -1, ArrowDown: 1, Home: -Infinity, End: Infinity };

/** The list is one tab stop, and the arrow keys move within it. */
function moveFocus(event: KeyboardEvent<HTMLElement>) {
  const step = STEPS[event.key];
  if (step === undefined || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  const rows = [...event.currentTarget.querySelectorAll<HTMLElement>('.link-row')];
  const here = rows.indexOf(event.target as HTMLElement);
  rows[Math.max(0, Math.min(rows.length - 1, here + step))].focus();
}

interface LinkListProps<Item> {
  label: string;
  items: readonly Item[];
  onOpen: (item: Item) => unknown;
  isCurrent?: (item: Item) => boolean;
  children: (item: Item) => ReactNode;
}

/** Rows that each lead somewhere. */
export function LinkList<Item>({ label, items, onOpen, isCurrent, children }: LinkListProps<Item>) {
  const current = isCurrent ? items.findIndex(isCurrent) : -1;
  return (
    <ul className="plain-list" aria-label={label} onKeyDown={moveFocus}>
      {items.map((item, index) => (
        <li key={index}>
          <button
            type="button"
            className="link-row"
            tabIndex={index === Math.max(0, current) ? 0 : -1}
            aria-current={index === current || undefined}
            onClick={() => onOpen(item)}
          >
            {children(item)}
          </button>
        </li>
      ))}
    </ul>
  );
}
