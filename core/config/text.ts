import { LIMITS } from '../limits';
import { ConfigError } from './diagnostics';

const BYTE_ORDER_MARK = /^\uFEFF+/;

const FENCE = /^```\w*[ \t]*$/gm;
const SPECIAL_SPACE = /[\u00A0\u2000-\u200A\u202F\u3000]/g;
const TEXT_OR_SYNTAX = /"(?:[^"\\\n]|\\.)*"?|'[^'\n]*'?|#.*|([^"'#]+)/g;

/** What a copy from a web page or a chat brings along. Texts and comments stay as they are, and so do line numbers. */
function withoutPasteMarks(text: string): string {
  return text
    .replace(FENCE, '')
    .replace(TEXT_OR_SYNTAX, (token, syntax?: string) => syntax?.replace(SPECIAL_SPACE, ' ') ?? token);
}

/** UTF-16 shows in its byte order mark, or else in the zero byte of a first character from ASCII. */
function utf16Order([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return undefined;
}

function decode(bytes: Uint8Array): string {
  const utf16 = utf16Order(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** The text of a config, saved as UTF-8, UTF-16 or Windows-1252, without its byte order mark. */
export function decodeConfigText(content: string | Uint8Array, file?: string): string {
  const refuse = (message: string) => new ConfigError([{ severity: 'error', message }], file);
  if (content.length > LIMITS.configBytes) {
    throw refuse(`Too large for a config, which has at most ${LIMITS.configBytes} bytes. Is it a dump?`);
  }
  const text = typeof content === 'string' ? content : decode(content);
  if (text.includes('\0')) throw refuse('This is binary data, not a TOML config. Is it a dump?');
  return withoutPasteMarks(text.replace(BYTE_ORDER_MARK, '').replace(/\r(?!\n)/g, '\n'));
}
