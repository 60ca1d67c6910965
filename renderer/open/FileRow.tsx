import type { ReactNode } from 'react';
import { baseName } from '../ui/format';

/** A file in a list, and its buttons. */
export function FileRow({ path, children }: { path: string; children: ReactNode }) {
  return (
    <li className="row">
      <span className="grow truncate" title={path}>
        {baseName(path)}
      </span>
      {children}
    </li>
  );
}
