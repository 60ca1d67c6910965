import type { ReactNode } from 'react';

interface Props {
  label: string;
  /** The first column holds names, and the others figures. */
  columns: readonly string[];
  children: ReactNode;
}

export function FigureTable({ label, columns, children }: Props) {
  return (
    <div className="export-list">
      <table className="table" aria-label={label}>
        <thead>
          <tr>
            {columns.map((column, index) => (
              <th key={column} className={index > 0 ? 'number' : undefined}>
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  );
}
