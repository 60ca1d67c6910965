/** What each guess is worth at the root α, in each of some pages. */
import type { Field } from '../../../codes/field';
import { packedSymbol, packedSymbols } from '../../../codes/reed-solomon';
import type { MessagePart, Range, ReedSolomonCode } from '../../../layout/model';
import { bitLength, isFill, storedRanges } from '../../../layout/ranges';
import { gather } from '../../sample/words';
import type { ParityPlace } from './guesses';

const ENDS = ['highest-first', 'lowest-first'] as const;
const PACKINGS = ['little-endian', 'big-endian'] as const;

export interface MessageGuess extends Pick<ReedSolomonCode, 'dataOrder'> {
  readonly message: readonly MessagePart[];
  /** Only of packed symbols. */
  readonly packing?: ReedSolomonCode['packing'];
}

export interface ParityGuess extends Pick<ReedSolomonCode, 't' | 'slotOrder' | 'packing'> {
  readonly at: number;
}

export function messageGuesses(messages: readonly MessagePart[][]): MessageGuess[] {
  return messages.flatMap((message) => ENDS.map((dataOrder) => ({ message, dataOrder })));
}

export function packedGuesses(messages: readonly Range[][]): MessageGuess[] {
  return messageGuesses(messages).flatMap((guess) => PACKINGS.map((packing) => ({ ...guess, packing })));
}

/** Those that differ only in strength follow each other, the weakest first. */
export function parityGuesses(places: readonly ParityPlace[]): ParityGuess[] {
  const guesses: ParityGuess[] = [];
  for (const { at, weakest, strongest } of places)
    for (const slotOrder of ENDS)
      for (const packing of PACKINGS)
        for (let t = weakest; t <= strongest; t++) guesses.push({ at, t, slotOrder, packing });
  return guesses;
}

function scaled({ exp, log }: Field, element: number, logFactor: number): number {
  return element === 0 ? 0 : exp[log[element] + logFactor];
}

function prefixSums(field: Field, page: Uint8Array, sign: number): Uint16Array {
  const sums = new Uint16Array(page.length + 1);
  for (let at = 0, weight = 0; at < page.length; at++, weight = (weight + field.order + sign) % field.order)
    sums[at + 1] = sums[at] ^ scaled(field, page[at], weight);
  return sums;
}

/** One list for each page. */
export function messageValues(
  field: Field,
  guesses: readonly MessageGuess[],
  pages: readonly Uint8Array[],
): Uint16Array[] {
  const values = pages.map(() => new Uint16Array(guesses.length));
  const [falling, rising] = [-1, 1].map((sign) => pages.map((page) => prefixSums(field, page, sign)));
  guesses.forEach(({ message, dataOrder }, index) => {
    const sign = dataOrder === 'lowest-first' ? 1 : -1;
    const prefixes = sign > 0 ? rising : falling;
    let degree = sign > 0 ? 0 : (bitLength(message) >> 3) - 1;
    for (const part of message) {
      if (isFill(part)) {
        degree += sign * part.bytes;
        continue;
      }
      const [start, end] = [part.start >> 3, part.end >> 3];
      const logFactor = (((degree - sign * start) % field.order) + field.order) % field.order;
      for (let i = 0; i < pages.length; i++)
        values[i][index] ^= scaled(field, prefixes[i][start] ^ prefixes[i][end], logFactor);
      degree += sign * (end - start);
    }
  });
  return values;
}

/** Like `messageValues`, for messages of packed symbols. */
export function packedValues(
  field: Field,
  guesses: readonly MessageGuess[],
  pages: readonly Uint8Array[],
): Uint16Array[] {
  return pages.map((page) =>
    Uint16Array.from(guesses, ({ message, dataOrder, packing = PACKINGS[0] }) => {
      const symbols = packedSymbols(gather(page, storedRanges(message), 'msb'), field.m, packing);
      if (dataOrder === 'lowest-first') symbols.reverse();
      return symbols.reduce((value, symbol) => scaled(field, value, 1) ^ symbol, 0);
    }),
  );
}

/** Divided by the α^2t that the message is multiplied by. Each strength carries on from the one before. */
export function parityValues(
  field: Field,
  guesses: readonly ParityGuess[],
  pages: readonly Uint8Array[],
): Uint16Array[] {
  return pages.map((page) => {
    const values = new Uint16Array(guesses.length);
    for (let index = 0, slot = 0, sum = 0; index < guesses.length; index++) {
      const { at, t, slotOrder, packing } = guesses[index];
      if (2 * t <= slot) slot = sum = 0;
      const isRising = slotOrder === 'lowest-first';
      for (; slot < 2 * t; slot++) {
        const symbol = packedSymbol(page, 8 * at + field.m * slot, field.m, packing);
        sum ^= scaled(field, symbol, isRising ? slot : field.order - 1 - slot);
      }
      values[index] = isRising ? scaled(field, sum, field.order - 2 * t) : sum;
    }
    return values;
  });
}
