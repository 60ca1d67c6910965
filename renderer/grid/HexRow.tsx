import { memo } from 'react';
import { HEX_BYTES, printable } from '../ui/format';
import { BITS, type Cell, type RowContent, sameContent } from './rowContent';

export const CURSOR_ID = 'hex-grid-cursor';

interface HexRowProps {
  rowIndex: number;
  top: number;
  page: number;
  start: number;
  address: string;
  content: RowContent;
  activeCodeword: number;
  /** The columns of the cursor and the selection in this row, or -1 where it has none. */
  cursor: number;
  selectedFrom: number;
  selectedTo: number;
}

function shadeOf({ codeword }: Cell, active: number) {
  if (codeword === undefined) return undefined;
  return codeword === active ? 'active' : codeword % 2 === 1 ? 'light' : undefined;
}

function Row(props: HexRowProps) {
  const { rowIndex, top, page, start, address, content, activeCodeword, cursor, selectedFrom, selectedTo } =
    props;
  const { cells, values, flips, failed } = content;
  const starting = cells.findLast(({ edge, codeword }) => edge && codeword !== undefined)?.codeword;
  const text = values.map(printable).join('');
  const [markFrom, markTo] = selectedFrom < 0 ? [cursor, cursor + 1] : [selectedFrom, selectedTo];

  return (
    <div
      className="hex-row"
      role="row"
      aria-rowindex={rowIndex + 1}
      data-page={page}
      data-oob={cells[0]?.startsOob || undefined}
      style={{ top }}
    >
      <span
        className="hex-address"
        role="rowheader"
        data-failed={failed || undefined}
        data-starts={starting === undefined ? undefined : starting + 1}
      >
        {address}
      </span>
      {cells.map((cell, column) => (
        <span
          key={column}
          id={column === cursor ? CURSOR_ID : undefined}
          role="gridcell"
          aria-selected={(column >= selectedFrom && column < selectedTo) || undefined}
          data-offset={start + column}
          data-role={cell.role === 'none' ? undefined : cell.role}
          data-shade={shadeOf(cell, activeCodeword)}
          data-edge={cell.edge || undefined}
          data-column={cell.column}
          data-marker={cell.marker || undefined}
          data-zero={values[column] === 0 || undefined}
          data-flipped={flips[column] > 0 || undefined}
        >
          {HEX_BYTES[values[column]]}
          {flips[column] > 0 &&
            BITS.map((bit, place) =>
              (flips[column] >> bit) & 1 ? <i key={bit} style={{ left: `${place * 12.5}%` }} /> : null,
            )}
        </span>
      ))}
      <span className="hex-text" aria-hidden>
        {markFrom < 0 ? (
          text
        ) : (
          <>
            {text.slice(0, markFrom)}
            <mark>{text.slice(markFrom, markTo)}</mark>
            {text.slice(markTo)}
          </>
        )}
      </span>
    </div>
  );
}

/** A drag changes few rows at a time, and only those are drawn again. */
export const HexRow = memo(Row, (before, after) =>
  (Object.keys(after) as (keyof HexRowProps)[]).every((key) =>
    key === 'content' ? sameContent(before.content, after.content) : before[key] === after[key],
  ),
);
