import type { FailedCodeword, Report } from './model';
import { type TextBuffer, utf8 } from './text-buffer';

export const FAILURES_OPENING = ',\n  "uncorrectable": [';

/** report.json, with each failure on a line of its own. */
export function renderJson(report: Report, failures: readonly FailedCodeword[]): string {
  const numbersOnOneLine = JSON.stringify(report, null, 2).replace(/\[\n[\d,\s]+\]/g, (list) =>
    list.replace(/\s+/g, '').replaceAll(',', ', '),
  );
  const lines = failures.map((failure) => `\n    ${JSON.stringify(failure)}`);
  return `${numbersOnOneLine.slice(0, -'\n}'.length)}${FAILURES_OPENING}${lines.join(',')}\n  ]\n}\n`;
}

const [NULL, PAGE, CODEWORD, DUMP_OFFSET, OUTPUT_OFFSET, OUTPUT_LENGTH, IN_BAD_BLOCK, IN_GOOD_BLOCK] = [
  'null',
  ',"page":',
  ',"codeword":',
  ',"dumpOffset":',
  ',"outputOffset":',
  ',"outputLength":',
  ',"inBadBlock":true}\n',
  ',"inBadBlock":false}\n',
].map(utf8);

/** A function that writes a failure as one line of JSON. There may be millions, so it builds no strings. */
export function failureLines(out: TextBuffer): (failure: FailedCodeword) => void {
  let last: { partition: string; opening: Uint8Array } | undefined;
  return ({
    partition,
    block,
    page,
    codeword,
    dumpOffset,
    outputOffset,
    outputLength,
    inBadBlock,
    files,
  }) => {
    if (last?.partition !== partition) {
      last = { partition, opening: utf8(`{"partition":${JSON.stringify(partition)},"block":`) };
    }
    out.text(last.opening).number(block).text(PAGE).number(page).text(CODEWORD).number(codeword);
    out.text(DUMP_OFFSET).number(dumpOffset).text(OUTPUT_OFFSET);
    if (outputOffset === null) out.text(NULL);
    else out.number(outputOffset);
    out.text(OUTPUT_LENGTH).number(outputLength);
    if (files) out.text(utf8(`,"files":${JSON.stringify(files)}`));
    out.text(inBadBlock ? IN_BAD_BLOCK : IN_GOOD_BLOCK);
  };
}
