/**
 * Rows of an address, words and perhaps text. The text may look like more words, so the step from address to address
 * says how many there are.
 */
import { commonest } from '../votes';
import { FEWEST_ROWS, type ListedLine, type ListingForm } from './types';

const ROW = /^(?:0x)?([\da-f]{4,16})h?(:?)(?:\s+(.*))?$/i;
/** Where a short row's words end. Some tools put two spaces or a dash in the middle of a row. */
const END_OF_WORDS = /\s{3}|[|>]/;
/** `xxd -e` aligns a short last word to the right. */
const GAP_BEFORE_SHORT_WORD = / {3,7}(?=(?:[\da-f]{2}){1,3}(?: {2}|$))/;
/** By the digits of a word. od prints octal unless it is told otherwise. */
const WORDS: Readonly<Record<number, { bytes: number; radix: number }>> = {
  2: { bytes: 1, radix: 16 },
  3: { bytes: 1, radix: 8 },
  4: { bytes: 2, radix: 16 },
  6: { bytes: 2, radix: 8 },
  8: { bytes: 4, radix: 16 },
  16: { bytes: 8, radix: 16 },
};

const wordsIn = (text: string) => text.split(/[\s-]+/).filter((word) => word !== '');

/** As it is printed, the highest byte first. Undefined if it is no such word. */
function bytesOf(word: string, digits: number): number[] | undefined {
  const { bytes, radix } = WORDS[digits];
  if (radix === 16) {
    const isWord = word.length <= digits && /^([\da-f]{2})+$/i.test(word);
    return isWord
      ? Array.from({ length: word.length / 2 }, (_, i) => parseInt(word.slice(2 * i, 2 * i + 2), 16))
      : undefined;
  }
  const value = word.length === digits && /^[0-7]+$/.test(word) ? parseInt(word, 8) : Infinity;
  return value < 256 ** bytes ? [value >> 8, value & 0xff].slice(-bytes) : undefined;
}

interface Shape {
  readonly digits: number;
  readonly words: number;
  /** The characters that the words of a whole row take. */
  readonly width: number;
}

/** Only the last word may be short. */
function rowBytes(body: string, { digits, words, width }: Shape, isReversed: boolean): number[] | undefined {
  const whole = wordsIn(body).slice(0, words);
  const isWhole =
    whole.length === words && whole.every((word) => word.length === digits && bytesOf(word, digits));
  const area = body.slice(0, width);
  const [text] = (isReversed ? area.replace(GAP_BEFORE_SHORT_WORD, ' ') : area).split(END_OF_WORDS, 1);
  const found = isWhole && wordsIn(text).length === words ? whole : wordsIn(text);
  const bytes: number[] = [];
  for (const [i, word] of found.entries()) {
    const ofWord = word.length === digits || i === found.length - 1 ? bytesOf(word, digits) : undefined;
    if (!ofWord) return undefined;
    bytes.push(...(isReversed ? ofWord.reverse() : ofWord));
  }
  return bytes;
}

/** The text column shows bytes in their own order. Without one, hexdump and od reverse them, and print no colon. */
function areWordsReversed(rows: readonly RegExpExecArray[], shape: Shape): boolean {
  let votes = 0;
  for (const [, , , body = ''] of rows) {
    for (const isReversed of [true, false]) {
      const shown = rowBytes(body, shape, isReversed)?.map((byte) =>
        byte >= 0x20 && byte < 0x7f ? byte : 0x2e,
      );
      if (shown && body.slice(shape.width).includes(String.fromCharCode(...shown).trim()))
        votes += isReversed ? 1 : -1;
    }
  }
  return votes === 0 ? rows[0][2] === '' : votes > 0;
}

export function addressedForm(lines: readonly string[]): ListingForm | undefined {
  const rows = lines.flatMap((line) => [ROW.exec(line)].filter((row): row is RegExpExecArray => !!row?.[3]));
  const digits = commonest(rows.map((row) => wordsIn(row[3])[0]?.length ?? 0)) ?? 0;
  if (rows.length < FEWEST_ROWS || !(digits in WORDS)) return undefined;
  const isNoWord = (word: string) => word.length !== digits || !bytesOf(word, digits);
  const printed = commonest(rows.map((row) => [...wordsIn(row[3]), ''].findIndex(isNoWord))) ?? 0;

  for (const radix of [16, 8, 10]) {
    const addressOf = (text: string) => (radix === 16 || /^\d+$/.test(text) ? parseInt(text, radix) : NaN);
    const steps = rows.slice(1).map((row, i) => addressOf(row[1]) - addressOf(rows[i][1]));
    const step = commonest(steps) ?? 0;
    const words = step / WORDS[digits].bytes;
    const isRegular = 2 * steps.filter((each) => each > 0 && each % step === 0).length > steps.length;
    if (words !== printed || !isRegular) continue;

    const wholeRow = new RegExp(`^(?:[\\s-]*[\\da-f]{${digits}}){${words}}`, 'i');
    const shape = {
      digits,
      words,
      width: commonest(rows.flatMap((row) => wholeRow.exec(row[3])?.[0].length ?? [])) ?? 0,
    };
    const isReversed = areWordsReversed(rows, shape);
    function read(line: string): ListedLine | undefined {
      if (line === '*') return 'repeat';
      const [, address, , body = ''] = ROW.exec(line) ?? [];
      if (address === undefined || address.length < rows[0][1].length) return undefined;
      const bytes = rowBytes(body, shape, isReversed);
      return bytes ? { address: addressOf(address), bytes: Uint8Array.from(bytes) } : 'garbled';
    }
    return { name: 'a hex listing', rowBytes: step, read };
  }
  return undefined;
}
