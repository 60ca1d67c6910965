import type { ReactNode } from 'react';
import { baseName } from '../ui/format';

/** A file in a list, and its buttons. Its folder shows, since reads of one chip often share a name. */
export function FileRow({ path, children }: { path: string; children: ReactNode }) {
  const name = baseName(path);
  return (
    <li className="row">
      <span className="grow truncate" title={path}>
        {name} <span className="muted small">{path.slice(0, -name.length - 1)}</span>
      </span>
      {children}
    </li>
  );
}
