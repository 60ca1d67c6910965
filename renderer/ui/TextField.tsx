import { useState, type ComponentProps, type KeyboardEvent } from 'react';
import { useDraftOwner } from './drafts';

export interface TextFieldProps extends Omit<ComponentProps<'input'>, 'value' | 'onChange'> {
  value: string;
  onCommit: (text: string) => void;
  /** Says what is wrong with a text, which is then never committed. */
  validate?: (text: string) => string | undefined;
  /** Commits every valid keystroke, not only on Enter and on leaving. */
  live?: boolean;
}

/** Holds typed text as a draft, and commits it on Enter or on leaving, if it is valid. Escape drops the draft. */
export function TextField(props: TextFieldProps) {
  const { value, onCommit, validate, live, className = '', onKeyDown, onBlur, title, ...rest } = props;
  const [draft, setDraft] = useState<string>();
  const problem = draft === undefined ? undefined : validate?.(draft);

  function commit(text: string | undefined) {
    if (text !== undefined && text !== value && !validate?.(text)) onCommit(text);
  }

  function finish() {
    commit(draft);
    setDraft(undefined);
  }

  useDraftOwner(draft !== undefined, () => {
    if (problem) return `"${draft}" is typed in a field that cannot take it. ${problem}`;
    finish();
    return undefined;
  });

  function handleKey(event: KeyboardEvent<HTMLInputElement>) {
    onKeyDown?.(event);
    if (event.key === 'Enter' && !problem) finish();
    else if (event.key === 'Escape' || event.defaultPrevented) setDraft(undefined);
  }

  return (
    <input
      className={`input ${className}`}
      spellCheck={false}
      value={draft ?? value}
      title={problem ?? title}
      aria-invalid={problem !== undefined}
      data-typing={draft !== undefined}
      onChange={({ target }) => {
        setDraft(target.value);
        if (live) commit(target.value);
      }}
      onBlur={(event) => {
        finish();
        onBlur?.(event);
      }}
      onKeyDown={handleKey}
      {...rest}
    />
  );
}
