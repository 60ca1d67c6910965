import { verdict, verdictBits } from '../../../core/ecc/verdict';
import { type TextBuffer, utf8 } from './text-buffer';

export const CSV_HEADER = utf8(
  'partition,block,page,corrected_bits,erased_bits,worst_codeword_bits,uncorrectable_codewords,bad_block\n',
);

const COMMA = utf8(',');
const [IN_GOOD_BLOCK, IN_BAD_BLOCK] = [utf8(',0\n'), utf8(',1\n')];
const ERASED = verdict('erased');
const UNCORRECTABLE = verdict('uncorrectable');

/** A name as a field that no spreadsheet takes for a formula, and that stays on its line. */
export function csvField(name: string): string {
  const inert = name.replace(/\p{Cc}/gu, '\ufffd').replace(/^(?=\s*[=+\-@])/, "'");
  return /^[\w.-]+$/.test(inert) ? inert : `"${inert.replaceAll('"', '""')}"`;
}

export interface PageFacts {
  /** The partition's name as a field. */
  readonly field: Uint8Array;
  readonly block: number;
  readonly page: number;
  readonly inBadBlock: boolean;
}

/** Writes the row of the page whose verdicts are `[from, to)`, and returns how many of them failed. */
export function writeRow(out: TextBuffer, facts: PageFacts, verdicts: Uint16Array, from: number, to: number) {
  let corrected = 0;
  let erased = 0;
  let worst = 0;
  let failed = 0;
  for (let i = from; i < to; i++) {
    const bits = verdictBits(verdicts[i]);
    const kind = verdicts[i] - bits;
    if (kind === UNCORRECTABLE) failed++;
    else if (kind === ERASED) erased += bits;
    else corrected += bits;
    if (bits > worst) worst = bits;
  }
  out.text(facts.field).text(COMMA).number(facts.block).text(COMMA).number(facts.page);
  out.text(COMMA).number(corrected).text(COMMA).number(erased).text(COMMA).number(worst);
  out.text(COMMA).number(failed);
  out.text(facts.inBadBlock ? IN_BAD_BLOCK : IN_GOOD_BLOCK);
  return failed;
}
