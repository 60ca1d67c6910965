import type { FailedCodeword, Report } from './model';
import { type TextBuffer, utf8 } from './text-buffer';

/** report.json up to the first entry of `uncorrectable`. */
export function reportOpening(report: Report): string {
  const numbersOnOneLine = JSON.stringify(report, null, 2).replace(/\[\n[\d,\s]+\]/g, (list) =>
    list.replace(/\s+/g, '').replaceAll(',', ', '),
  );
  return `${numbersOnOneLine.slice(0, -'\n}'.length)},\n  "uncorrectable": [`;
}

export const REPORT_CLOSING = '\n  ]\n}\n';

const [COMMA, NULL, PAGE, CODEWORD, DUMP_OFFSET, OUTPUT_OFFSET, OUTPUT_LENGTH, IN_BAD_BLOCK, IN_GOOD_BLOCK] =
  [
    ',',
    'null',
    ',"page":',
    ',"codeword":',
    ',"dumpOffset":',
    ',"outputOffset":',
    ',"outputLength":',
    ',"inBadBlock":true}',
    ',"inBadBlock":false}',
  ].map(utf8);

/** A function that writes the next entry of `uncorrectable`, on a line of its own. */
export function failureLines(out: TextBuffer): (failure: FailedCodeword) => void {
  let last: { partition: string; opening: Uint8Array } | undefined;
  return ({ partition, block, page, codeword, dumpOffset, outputOffset, outputLength, inBadBlock }) => {
    if (last) out.text(COMMA);
    if (last?.partition !== partition) {
      last = { partition, opening: utf8(`\n    {"partition":${JSON.stringify(partition)},"block":`) };
    }
    out.text(last.opening).number(block).text(PAGE).number(page).text(CODEWORD).number(codeword);
    out.text(DUMP_OFFSET).number(dumpOffset).text(OUTPUT_OFFSET);
    if (outputOffset === null) out.text(NULL);
    else out.number(outputOffset);
    out.text(OUTPUT_LENGTH).number(outputLength);
    out.text(inBadBlock ? IN_BAD_BLOCK : IN_GOOD_BLOCK);
  };
}
