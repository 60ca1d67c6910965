/** Text as terminals and their loggers save it. */
import { getBOMEncoding } from '@exodus/bytes/encoding-lite.js';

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

/**
 * Only ASCII matters in a capture. So UTF-16 needs no byte order mark: read as UTF-8, it is ASCII padded with NULs,
 * as from a terminal.
 */
export function textDecoderFor(head: Uint8Array): TextDecoder {
  return new TextDecoder(getBOMEncoding(head) ?? 'utf-8');
}

export function looksLikeText(head: Uint8Array): boolean {
  const text = textDecoderFor(head).decode(head);
  return text.replace(/[^\s -~]/g, '').length >= text.length * TEXT_SHARE;
}
