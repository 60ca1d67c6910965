import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';

interface SectionProps {
  title: string;
  /** What is set inside, in a few words, so that a folded section hides nothing. */
  summary?: ReactNode;
  open?: boolean;
  children: ReactNode;
}

export function Section({ title, summary, open, children }: SectionProps) {
  return (
    <details className="inspector-section" open={open}>
      <summary>
        <ChevronRight aria-hidden />
        <h3>{title}</h3>
        <span className="muted truncate small">{summary}</span>
      </summary>
      <div className="inspector-fields">{children}</div>
    </details>
  );
}
