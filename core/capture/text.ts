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

/** A NUL may stand between CR and LF, as padding or as half of a character in UTF-16. */
const LINE_END = /(?:\r\0?){0,2}\n|\r/;
/** Plain hex and base64 may come as one line, which is then cut where both have whole bytes. */
const LONGEST_LINE = 12 * 64 * 1024;
const TEXT_SHARE = 0.9;
const HEX_SHARE = 0.6;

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

/** A stray byte that replaced a digit leaves a short word behind, so dropping it can hide no damage. */
export function printableLine(line: string): string {
  return plainLine(line)
    .replace(/\xa0/g, ' ')
    .replace(/[^\t -~]/g, '')
    .trim();
}

/** Text that is mostly hex digits, of all values, as no chip's own content is. */
export function looksLikeHex(head: Uint8Array): boolean {
  const text = textDecoderFor(head)
    .decode(head)
    .replace(/[\s\0]/g, '');
  const digits = text.replace(/[^\da-f]/gi, '').toLowerCase();
  return looksLikeText(head) && digits.length >= HEX_SHARE * text.length && new Set(digits).size === 16;
}

/** Cuts a stream of chunks into lines. */
export class LineSplitter {
  private decoder?: TextDecoder;
  private unfinished = '';

  write(chunk: Uint8Array): string[] {
    this.decoder ??= textDecoderFor(chunk);
    const text = this.unfinished + this.decoder.decode(chunk, { stream: true });
    // A final CR may be half of a CRLF.
    const pending = text.endsWith('\r') ? '\r' : '';
    const lines = text.slice(0, text.length - pending.length).split(LINE_END);
    let last = lines.pop() ?? '';
    for (; last.length > LONGEST_LINE; last = last.slice(LONGEST_LINE))
      lines.push(last.slice(0, LONGEST_LINE));
    this.unfinished = last + pending;
    return lines;
  }

  /** What follows the last line end. */
  finish(): string {
    return this.unfinished;
  }
}
