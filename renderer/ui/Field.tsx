import type { ReactNode } from 'react';

interface FieldProps {
  label: string;
  hint?: ReactNode;
  /** One control, which takes its name from the label. */
  children: ReactNode;
}

/** A label beside its control. Set `--field-label-width` on a parent to align a form's labels. */
export function Field({ label, hint, children }: FieldProps) {
  return (
    <div className="field">
      <label>
        <span className="field-label">{label}</span>
        {children}
      </label>
      {hint && <div className="field-hint muted small">{hint}</div>}
    </div>
  );
}
