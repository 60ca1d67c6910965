/** Text as terminals and their loggers save it. */

/* eslint-disable no-control-regex -- control characters are what this file removes */
const ESCAPE_SEQUENCE =
  /\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]{0,256}(?:\x07|\x1b\\)|[()][0-9A-Z]|[=>78])/g;
/** Padding, flow control and a byte order mark, none of which takes the place of a character. */
const INVISIBLE = /[\0\x07\x11\x13\ufeff]/g;
/* eslint-enable no-control-regex */

/** "[   12.345678]", "[2024-05-01 12:00:00.123]", "12:00:00.123 ->" and the like, and the ">" of a quoted mail. */
const LINE_PREFIX =
  /^(?:\s*(?:\[[\w :.,/+-]{0,40}\d[\w :.,/+-]{0,12}\]|(?:\d{4}-\d\d-\d\d[ T])?\d\d:\d\d:\d\d(?!:\w)(?:[.,]\d+)?Z?(?::| ->)?(?=\s)|>)){1,4}/;

const TEXT_SHARE = 0.9;

/** A line without colours, cursor codes and timestamps. */
export function plainLine(line: string): string {
  return line.replace(ESCAPE_SEQUENCE, '').replace(INVISIBLE, '').replace(LINE_PREFIX, '');
}

/** UTF-16 shows in a byte order mark, or in zeros at every other byte. */
export function textDecoderFor(head: Uint8Array): TextDecoder {
  const sample = head.subarray(0, 1024);
  const zerosAt = (parity: number) => sample.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  const mostlyZeroAt = (parity: number) =>
    zerosAt(parity) > sample.length * 0.4 && zerosAt(1 - parity) < sample.length * 0.1;
  if ((head[0] === 0xff && head[1] === 0xfe) || mostlyZeroAt(1)) return new TextDecoder('utf-16le');
  if ((head[0] === 0xfe && head[1] === 0xff) || mostlyZeroAt(0)) return new TextDecoder('utf-16be');
  return new TextDecoder('utf-8');
}

export function looksLikeText(head: Uint8Array): boolean {
  const text = textDecoderFor(head).decode(head);
  return text.replace(/[^\s -~]/g, '').length >= text.length * TEXT_SHARE;
}
