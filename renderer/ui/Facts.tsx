import type { ReactNode } from 'react';

/** Labels with their values. One whose value is empty is left out. */
export function Facts({ children }: { children: readonly (readonly [label: string, value: ReactNode])[] }) {
  return (
    <dl className="facts">
      {children.map(
        ([label, value]) =>
          value && (
            <div key={label}>
              <dt className="muted">{label}</dt>
              <dd className="selectable">{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
