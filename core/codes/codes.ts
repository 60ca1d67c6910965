/** What is true of any code, whatever its kind. */
import type { Code } from './types';
import { bchEncoder, bchParityBits } from './bch';
import { degreeOf } from './field';
import { hammingAddressBits, hammingEncoder } from './hamming';
import { messageSymbolBits, reedSolomonEncoder, reedSolomonParityBits } from './reed-solomon';

/** How many errors it corrects: bits, or for Reed-Solomon symbols. */
export function strength(code: Code): number {
  return code.kind === 'hamming' ? 1 : code.t;
}

export function describeCode(code: Code): string {
  return code.kind === 'hamming' ? `Hamming-${code.step}` : `${code.kind.toUpperCase()}-${code.t}`;
}

export function parityBits(code: Code): number {
  switch (code.kind) {
    case 'bch':
      return bchParityBits(code);
    case 'rs':
      return reedSolomonParityBits(code);
    case 'hamming':
      return code.bits.length;
  }
}

export function maxMessageBits(code: Code): number {
  switch (code.kind) {
    case 'bch':
      return 2 ** degreeOf(code.poly) - 1 - bchParityBits(code);
    case 'rs':
      return (messageSymbolBits(code) * (2 ** degreeOf(code.poly) - 1 - 2 * code.t)) & ~7;
    case 'hamming':
      return 8 * code.step;
  }
}

/** A function from a message to its parity, both with the first bit of each byte on top. */
export function encoderOf(code: Code): (message: Uint8Array) => Uint8Array {
  switch (code.kind) {
    case 'bch':
      return bchEncoder(code);
    case 'rs':
      return reedSolomonEncoder(code);
    case 'hamming':
      return hammingEncoder(code);
  }
}

/** The places where one error can lie, the values it can take there, and the bits that check it. */
function errorSpace(code: Code, messageBits: number): { places: number; values: number; checkBits: number } {
  if (code.kind === 'rs') {
    const m = degreeOf(code.poly);
    const symbols = Math.ceil(messageBits / messageSymbolBits(code));
    const places = symbols + 2 * code.t;
    const values = (symbols * (2 ** messageSymbolBits(code) - 1) + 2 * code.t * (2 ** m - 1)) / places;
    return { places, values, checkBits: 2 * code.t * m };
  }
  // Half of Hamming's stored bits repeat the others, up to the parity of the whole message. That guards
  // against damaged parity but not against a damaged message, so only the independent ones count.
  if (code.kind === 'hamming')
    return { places: messageBits, values: 1, checkBits: hammingAddressBits(code) + 1 };
  return { places: messageBits + bchParityBits(code), values: 1, checkBits: bchParityBits(code) };
}

/**
 * The odds that a codeword damaged far beyond repair decodes all the same, with at most `maxErrors`
 * corrections: the share of all words that lie that near to a valid one.
 */
export function falseAcceptOdds(code: Code, messageBits: number, maxErrors = strength(code)): number {
  const { places, values, checkBits } = errorSpace(code, messageBits);
  let log2Term = -checkBits;
  let odds = 2 ** log2Term;
  for (let errors = 1; errors <= Math.min(maxErrors, strength(code)); errors++) {
    log2Term += Math.log2(((places - errors + 1) * values) / errors);
    odds += 2 ** log2Term;
  }
  return Math.min(1, Math.max(odds, Number.MIN_VALUE));
}
