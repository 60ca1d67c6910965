/** Text for a terminal. Names come from dumps and configs, so all of it is made harmless before it is styled. */

/** Control characters, line separators, and the marks that reorder text. */
const ACTS_ON_TERMINAL = /[\p{Cc}\u2028\u2029\u200E\u200F\u061C\u202A-\u202E\u2066-\u2069]/gu;

/** Spells out such characters, in a form that is valid inside a JSON string too. */
export function harmless(text: string): string {
  return text.replace(
    ACTS_ON_TERMINAL,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

const CODES = { plain: 0, bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;

export type Tone = keyof typeof CODES;

/** Text with a tone. A bare string is plain. */
export type Span = string | readonly [tone: Tone, text: string];

export function textOf(span: Span): string {
  return typeof span === 'string' ? span : span[1];
}

export function render(span: Span, inColour: boolean): string {
  const text = harmless(textOf(span));
  return inColour && typeof span !== 'string' && text !== '' ? `\x1b[${CODES[span[0]]}m${text}\x1b[0m` : text;
}

export function widthOf(span: Span): number {
  return [...harmless(textOf(span)).normalize()].length;
}

export function wrap(text: string, width: number): string[] {
  const lines = [''];
  for (const word of text.split(' ')) {
    const line = lines[lines.length - 1];
    if (line !== '' && line.length + 1 + word.length > width) lines.push(word);
    else lines[lines.length - 1] = line === '' ? word : `${line} ${word}`;
  }
  return lines;
}
