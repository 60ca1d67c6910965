/** report.flips.csv: one row for each bit that was corrected. */
import { ADDRESS_FLIP } from '../../../core/binary/bits';
import { verdictKind } from '../../../core/ecc/verdict';
import { rawPageSize, verdictsPerPage } from '../../../core/layout/layout';
import type { Layout } from '../../../core/layout/model';
import { roleMap, segmentsOfByte } from '../../../core/layout/roles';
import type { PageRange } from '../../../core/volume';
import { type TextBuffer, utf8 } from './text-buffer';

export const FLIPS_HEADER = utf8('partition,block,page,codeword,byte,bit,dump_offset,direction,erased\n');

const COMMA = utf8(',');
/** By the value that was read. */
const DIRECTIONS = [utf8(',1to0,'), utf8(',0to1,')];
const NEWLINE = utf8('\n');

/** Two codewords may share a byte, each in its own order of bits. */
function codewordAt(layout: Layout, byte: number, bit: number): number {
  const map = roleMap(layout);
  const { start, end, codeword } = map.segments[map.segmentOfByte[byte]];
  if (start <= byte * 8 && end >= byte * 8 + 8) return codeword ?? 0;
  const sharers = segmentsOfByte(map, byte).filter((segment) => segment.codeword !== undefined);
  const holder = sharers.find((segment) => {
    const order = segment.role === 'parity' ? layout.parityOrder : layout.messageOrder;
    const address = byte * 8 + (bit ^ ADDRESS_FLIP[order]);
    return segment.start <= address && address < segment.end;
  });
  return (holder ?? sharers.at(0))?.codeword ?? 0;
}

export interface FlippedPages {
  /** The partition's name as a field. */
  readonly field: Uint8Array;
  readonly layout: Layout;
  readonly range: PageRange;
  readonly verdicts: Uint16Array;
  /** As the task `listFlips` gives them. */
  readonly flips: Uint32Array;
}

export async function writeFlips(out: TextBuffer, pages: FlippedPages, headerBytes: number): Promise<void> {
  const { field, layout, range, verdicts, flips } = pages;
  const [pageBytes, perPage] = [rawPageSize(layout.geometry), verdictsPerPage(layout)];
  for (const flip of flips) {
    const [at, bit] = [flip >>> 4, (flip >>> 1) & 7];
    const [ahead, byte] = [Math.floor(at / pageBytes), at % pageBytes];
    const [page, codeword] = [range.firstPage + ahead, codewordAt(layout, byte, bit)];
    const block = Math.floor(page / layout.geometry.pagesPerBlock);
    const isErased = verdictKind(verdicts[ahead * perPage + codeword]) === 'erased';
    out.text(field);
    for (const figure of [block, page, codeword, byte, bit, headerBytes + page * pageBytes + byte]) {
      out.text(COMMA).number(figure);
    }
    out.text(DIRECTIONS[flip & 1]).number(Number(isErased));
    if (out.text(NEWLINE).isFull) await out.flush();
  }
}
