import type { ReactNode } from 'react';

interface PanelProps {
  title: string;
  /** Controls at the right of the title. */
  actions?: ReactNode;
  /** No padding, for lists and canvases that reach the edges. */
  flush?: boolean;
  children: ReactNode;
}

/** A titled region that fills its pane and scrolls its content. */
export function Panel({ title, actions, flush, children }: PanelProps) {
  return (
    <section className="panel" aria-label={`${title} panel`}>
      <div className="panel-header">
        <h2 className="panel-title">{title}</h2>
        {actions}
      </div>
      <div className="panel-body" data-flush={flush}>
        {children}
      </div>
    </section>
  );
}
