import { type ComponentProps, useId, useState } from 'react';

interface CommandFieldProps extends ComponentProps<'input'> {
  label: string;
  /** Runs on Enter. A string says why it could not, and is shown under the field. */
  onRun: (text: string, shift: boolean) => unknown;
}

/** A text box in a toolbar, which acts on Enter. */
export function CommandField({ label, onRun, ...rest }: CommandFieldProps) {
  const [problem, setProblem] = useState<string>();
  const [typing, setTyping] = useState(false);
  const problemId = useId();
  return (
    <span className="command-field">
      <input
        className="input"
        spellCheck={false}
        aria-label={label}
        aria-invalid={Boolean(problem)}
        aria-describedby={problem ? problemId : undefined}
        data-typing={typing}
        onInput={() => {
          setTyping(true);
          setProblem(undefined);
        }}
        onBlur={() => setProblem(undefined)}
        onKeyDown={({ key, shiftKey, currentTarget }) => {
          if (key !== 'Enter') return;
          setTyping(false);
          currentTarget.select();
          const outcome = onRun(currentTarget.value, shiftKey);
          setProblem(typeof outcome === 'string' ? outcome : undefined);
        }}
        {...rest}
      />
      {problem && (
        <span id={problemId} className="command-problem" role="alert">
          {problem}
        </span>
      )}
    </span>
  );
}
