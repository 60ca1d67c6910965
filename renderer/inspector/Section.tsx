import { ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';

interface SectionProps {
  title: string;
  /** What is set inside, in a few words, so that a folded section hides nothing. */
  summary?: ReactNode;
  open?: boolean;
  children: ReactNode;
}

export function Section({ title, summary, open = false, children }: SectionProps) {
  // A mounted field is drawn again after every edit, so the fields are mounted only once the section is opened.
  const [seen, setSeen] = useState(false);
  return (
    <details className="inspector-section" open={open} onToggle={() => setSeen(true)}>
      <summary>
        <ChevronRight aria-hidden />
        <h3>{title}</h3>
        <span className="muted truncate small">{summary}</span>
      </summary>
      <div className="inspector-fields">{(open || seen) && children}</div>
    </details>
  );
}
