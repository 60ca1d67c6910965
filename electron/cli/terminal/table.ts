import { textOf, widthOf, type Span } from './text';

const GAP = 2;

/** Rows as lines with their columns lined up. Columns of numbers are set flush right. */
export function tableLines(rows: readonly (readonly Span[])[], header?: readonly string[]): Span[][] {
  const all = header ? [header.map((title): Span => ['dim', title]), ...rows] : rows;
  const columns = (all[0] ?? []).map((_, column) => ({
    width: Math.max(...all.map((row) => widthOf(row[column]))),
    isNumeric: column > 0 && rows.every((row) => /^([\d,.]+(%| [KMGT]?i?B)?|-)?$/.test(textOf(row[column]))),
  }));
  return all.map((row) =>
    row.flatMap((cell, column) => {
      const { width, isNumeric } = columns[column];
      const padding = ' '.repeat(width - widthOf(cell));
      const gap = ' '.repeat(column === 0 ? 0 : GAP);
      return isNumeric ? [gap, padding, cell] : [gap, cell, padding];
    }),
  );
}
