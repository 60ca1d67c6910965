/** Words as one line for a shell, which gives the same words back. */

export type Shell = 'sh' | 'cmd';

export const SYSTEM_SHELL: Shell = process.platform === 'win32' ? 'cmd' : 'sh';

export function quoteCommand(words: readonly string[], shell = SYSTEM_SHELL): string {
  return words.map(shell === 'cmd' ? quoteForCmd : quoteForSh).join(' ');
}

function quoteForSh(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  // A control character would act on the terminal that the command is pasted into, so it is spelled out.
  if (/\p{Cc}/u.test(word)) return `$'${word.replace(/[\p{Cc}\\']/gu, octalEscapes)}'`;
  return `'${word.replaceAll("'", `'\\''`)}'`;
}

function octalEscapes(character: string): string {
  return [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
}

/**
 * Two readers take turns. cmd.exe leaves what stands in double quotes alone, but for "%NAME%", so each "%" stands
 * outside them. The program then splits the line, and halves the backslashes before a quote. Neither can spell a
 * control character.
 */
function quoteForCmd(word: string): string {
  if (/^[\w:./\\-]+$/.test(word)) return word;
  const quoted = (part: string) => `"${part.replace(/\\+(?="|$)/g, '$&$&').replaceAll('"', '""')}"`;
  return word
    .replace(/\p{Cc}/gu, '\ufffd')
    .split('%')
    .map(quoted)
    .join('%');
}
