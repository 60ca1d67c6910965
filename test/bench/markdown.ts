import type { Row, Table } from './harness';

function formatCell(cell: Row[string]): string {
  if (typeof cell === 'boolean') return cell ? 'yes' : '**no**';
  if (typeof cell !== 'number') return cell ?? '';
  const digits = Math.abs(cell) >= 100 ? 0 : Math.abs(cell) >= 10 ? 1 : 2;
  return cell.toLocaleString('en-US', { maximumFractionDigits: digits });
}

/** A table that reads well on a terminal and can be pasted into the docs. */
export function markdownTable({ title, rows, notes = [] }: Table): string {
  const columns = [...new Set(rows.flatMap((row) => Object.keys(row)))].map((heading) => {
    const cells = [heading, ...rows.map((row) => formatCell(row[heading]))];
    const width = Math.max(3, ...cells.map((cell) => cell.length));
    const numeric = rows.some((row) => typeof row[heading] === 'number');
    const padded = cells.map((cell) => (numeric ? cell.padStart(width) : cell.padEnd(width)));
    return padded.toSpliced(1, 0, numeric ? `${'-'.repeat(width - 1)}:` : '-'.repeat(width));
  });
  const lines = (columns[0] ?? []).map((_, line) => `| ${columns.map((cells) => cells[line]).join(' | ')} |`);
  return [`### ${title}`, lines.join('\n'), ...notes].join('\n\n');
}
