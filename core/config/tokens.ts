/** A TOML text cut into strings, comments and the syntax between them. It need not be valid. */

const STRING = /"""(?:[^\\]|\\[^])*?"{3,5}|'''[^]*?'{3,5}|"(?:[^"\\\r\n]|\\.)*"?|'[^'\r\n]*'?/;
const TOKEN = new RegExp(`${STRING.source}|#[^\\r\\n]*|[^"'#]+`, 'g');

const FENCE = /^```\w*[ \t]*$/gm;
const SPECIAL_SPACE = /[\u00A0\u2000-\u200A\u202F\u3000]/g;

const isSyntax = (token: string) => !/^["'#]/.test(token);
const blanked = (text: string) => ' '.repeat(text.length);

/**
 * The text as a TOML parser wants it: without what a copy from a web page or a chat brings along, and without old
 * Macs' line ends. Every character keeps its offset, so that an edit can be made in the user's own text.
 */
export function parseable(text: string): string {
  return text
    .replace(/^\uFEFF+/, blanked)
    .replace(/\r(?!\n)/g, '\n')
    .replace(FENCE, blanked)
    .replace(TOKEN, (token) => (isSyntax(token) ? token.replace(SPECIAL_SPACE, ' ') : token));
}

/** Each from its `#` to the end of its line. */
export function commentsIn(text: string): string[] {
  return (text.match(TOKEN) ?? []).filter((token) => token.startsWith('#'));
}
