import type { MessagePart, Range } from '../../layout/model';
import { bitLength, isFill } from '../../layout/ranges';
import type { Root } from './root';

/** A run of a codeword's bits. Bit k of the page has the degree `zero` - k. */
export interface Piece extends Range {
  readonly zero: number;
}

/** Highest degree first. Degrees that no piece has belong to bits that never change. */
export type Word = readonly Piece[];

export interface Match {
  readonly word: Word;
  /** Pages in which the word has no flips, all with different parity. */
  readonly clean: readonly Uint8Array[];
}

export const lowestDegree = ({ zero, end }: Piece) => zero - end + 1;
export const highestDegree = ({ zero, start }: Piece) => zero - start;

/** The parts one after the other, with the last bit at degree 0. */
export function wordOf(parts: readonly MessagePart[]): Word {
  let degree = bitLength(parts) - 1;
  const pieces: Piece[] = [];
  for (const part of parts) {
    if (!isFill(part)) pieces.push({ start: part.start, end: part.end, zero: degree + part.start });
    degree -= bitLength([part]);
  }
  return pieces;
}

export function shifted(word: Word, degrees: number): Piece[] {
  return word.map((piece) => ({ ...piece, zero: piece.zero + degrees }));
}

/** The prefix sums P[i] = Σ bₖ·β⁻ᵏ over k < i, for the XOR of two pages. Any run is worth P[end] - P[start]. */
export class PrefixSums {
  readonly sums: Uint16Array;
  private root!: Root;
  private a!: Uint8Array;
  private b!: Uint8Array;

  constructor(pageBytes: number) {
    this.sums = new Uint16Array(pageBytes + 1);
  }

  /** Bytes outside the spans, which must be in order, count as zero and cannot be asked for. */
  fill(root: Root, a: Uint8Array, b: Uint8Array, spans: readonly Range[]): this {
    [this.root, this.a, this.b] = [root, a, b];
    let sum = 0;
    for (const { start, end } of spans)
      sum = root.accumulate(a, b, start >> 3, (end + 7) >> 3, sum, this.sums);
    return this;
  }

  at(bit: number): number {
    const byte = bit >> 3;
    return bit & 7
      ? this.sums[byte] ^ this.root.partialSum(this.a[byte] ^ this.b[byte], bit)
      : this.sums[byte];
  }

  /** The word as a polynomial at β. */
  valueOf(word: Word): number {
    let value = 0;
    for (const { start, end, zero } of word)
      value ^= this.root.timesPower(this.at(start) ^ this.at(end), zero);
    return value;
  }

  /** Tells pages with different parity apart. It is 0 where the two pages have the same. */
  witnessOf(word: Word): number {
    const { start, end } = word[word.length - 1];
    return this.at(end) ^ this.at(Math.max(start, end - 12));
  }
}

/** Whether β is a root of the word in the differences of these pages. */
export function hasRoot(root: Root, word: Word, [reference, ...others]: readonly Uint8Array[]): boolean {
  const prefixes = new PrefixSums(reference.length);
  return others.every((page) => {
    let value = 0;
    for (const piece of word) value ^= prefixes.fill(root, reference, page, [piece]).valueOf([piece]);
    return value === 0;
  });
}
