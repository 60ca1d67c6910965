import { verdict, verdictBits } from '../../../core/ecc/verdict';
import type { PageRange } from '../../../core/volume';
import { type TextBuffer, utf8 } from './text-buffer';

export const CSV_HEADER = utf8(
  'partition,block,page,corrected_bits,erased_bits,worst_codeword_bits,uncorrectable_codewords,bad_block\n',
);

const COMMA = ','.charCodeAt(0);
const [IN_GOOD_BLOCK, IN_BAD_BLOCK] = [utf8(',0\n'), utf8(',1\n')];
const NO_FLIPS = utf8(',0,0,0,0');
const ERASED = verdict('erased');
const UNCORRECTABLE = verdict('uncorrectable');

/** A name as a field that no spreadsheet takes for a formula, and that stays on its line. */
export function csvField(name: string): string {
  const inert = name.replace(/\p{Cc}/gu, '\ufffd').replace(/^(?=\s*[=+\-@])/, "'");
  return /^[\w.-]+$/.test(inert) ? inert : `"${inert.replaceAll('"', '""')}"`;
}

/** Pages that follow each other in one block. */
export interface RowsOfBlock extends PageRange {
  /** The partition's name as a field. */
  readonly field: string;
  readonly block: number;
  readonly isBad: boolean;
  readonly verdicts: Uint16Array;
}

/** Writes a row for each page, and returns those in which a codeword failed. */
export function writeRows(out: TextBuffer, rows: RowsOfBlock): number[] {
  const { firstPage, pageCount, verdicts } = rows;
  const [start, end] = [utf8(`${rows.field},${rows.block},`), rows.isBad ? IN_BAD_BLOCK : IN_GOOD_BLOCK];
  const perPage = verdicts.length / pageCount;
  const failedPages: number[] = [];
  for (let page = firstPage, i = 0; page < firstPage + pageCount; page++) {
    let corrected = 0;
    let erased = 0;
    let worst = 0;
    let failed = 0;
    for (const last = i + perPage; i < last; i++) {
      const bits = verdictBits(verdicts[i]);
      const kind = verdicts[i] - bits;
      if (kind === UNCORRECTABLE) failed++;
      else if (kind === ERASED) erased += bits;
      else corrected += bits;
      if (bits > worst) worst = bits;
    }
    out.text(start).number(page);
    if (worst + failed === 0) out.text(NO_FLIPS);
    else for (const figure of [corrected, erased, worst, failed]) out.character(COMMA).number(figure);
    out.text(end);
    if (failed > 0) failedPages.push(page);
  }
  return failedPages;
}
