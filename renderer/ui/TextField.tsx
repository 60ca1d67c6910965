import { useId, useState, type ComponentProps, type KeyboardEvent } from 'react';
import { createPortal } from 'react-dom';
import { useDraftOwner } from './drafts';

export interface TextFieldProps extends Omit<ComponentProps<'input'>, 'value' | 'onChange'> {
  value: string;
  onCommit: (text: string) => void;
  /** Says what is wrong with a text, which is then never committed. */
  validate?: (text: string) => string | undefined;
  /** Commits every valid keystroke, not only on Enter and on leaving. */
  live?: boolean;
}

interface Draft {
  readonly text: string;
  /** The value when the typing began. */
  readonly before: string;
}

/**
 * Holds typed text as a draft, and commits it on Enter or on leaving. Invalid text stays, with the reason beneath
 * it, until it is mended. Escape brings back the value from before the typing.
 */
export function TextField(props: TextFieldProps) {
  const { value, onCommit, validate, live, className = '', onKeyDown, onBlur, ...rest } = props;
  const [typed, setDraft] = useState<Draft>();
  const [isFocused, setFocused] = useState(false);
  // A draft that was left behind gives way to a value that comes from elsewhere, such as an undo.
  const draft = isFocused || typed?.before === value ? typed : undefined;
  const problem = draft && validate?.(draft.text);
  const id = useId();

  function commit(text: string) {
    if (text !== value && !validate?.(text)) onCommit(text);
  }

  function finish() {
    if (problem) return `"${draft.text}" is typed in a field that cannot take it. ${problem}`;
    if (draft) commit(draft.text);
    setDraft(undefined);
    return undefined;
  }
  useDraftOwner(draft !== undefined, finish);

  function handleKey(event: KeyboardEvent<HTMLInputElement>) {
    onKeyDown?.(event);
    if (event.key === 'Escape' && draft) commit(draft.before);
    if (event.key === 'Enter') finish();
    else if (event.key === 'Escape' || event.defaultPrevented) setDraft(undefined);
  }

  return (
    <>
      <input
        className={`input ${className}`}
        spellCheck={false}
        value={draft?.text ?? value}
        aria-invalid={Boolean(problem)}
        aria-describedby={problem && id}
        data-typing={draft !== undefined}
        style={problem ? { anchorName: `--${id}` } : undefined}
        onChange={({ target }) => {
          setDraft({ text: target.value, before: draft?.before ?? value });
          setFocused(true);
          if (live) commit(target.value);
        }}
        onBlur={(event) => {
          if (finish() && draft) setDraft({ ...draft, before: value });
          setFocused(false);
          onBlur?.(event);
        }}
        onKeyDown={handleKey}
        {...rest}
      />
      {/* Outside the field's label, whose name it would join, and outside any pane that would cut it off. */}
      {problem &&
        createPortal(
          <span id={id} className="field-problem" role="alert" style={{ positionAnchor: `--${id}` }}>
            {problem}
          </span>,
          document.body,
        )}
    </>
  );
}
