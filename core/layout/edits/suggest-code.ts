import { maxMessageBits, parityBits } from '../../codes/codes';
import { defaultPolynomial } from '../../codes/field';
import { LIMITS } from '../../limits';
import type { Code, Layout } from '../model';
import { bitLength } from '../ranges';

export type CodeChoice = Pick<Layout, 'parityMask'> & { readonly code: Code };

const [SMALLEST_FIELD, LARGEST_FIELD] = [5, 16];

/** How unlikely each oddity is, on the scale of one byte of padding. */
const COST = { missingByte: 1.2, largerField: 1.5, oddStrength: 2.5 };

/** The smallest m for which GF(2^m) numbers every bit of a codeword. */
export function smallestField(codewordBits: number): number {
  return Math.max(SMALLEST_FIELD, Math.ceil(Math.log2(codewordBits + 1)));
}

/**
 * The likeliest code for a codeword of these lengths: one of `named` if it fits exactly, or else the BCH code
 * that comes nearest. That may need a byte more than is painted, which the layout's check then points out.
 */
export function suggestCode(
  messageBits: number,
  paintedBits: number,
  named: readonly CodeChoice[] = [],
): CodeChoice | undefined {
  if (messageBits === 0 || paintedBits === 0) return undefined;
  const [exact] = named
    .filter(({ code }) => parityBits(code) === paintedBits && maxMessageBits(code) >= messageBits)
    .sort((a, b) => maxMessageBits(a.code) - maxMessageBits(b.code));
  if (exact) return { code: exact.code, parityMask: exact.parityMask };

  const unit = paintedBits % 8 === 0 ? 8 : 1;
  const smallest = smallestField(messageBits + paintedBits);
  let best: { m: number; t: number; cost: number } | undefined;
  for (let m = smallest; m <= LARGEST_FIELD; m++) {
    for (let t = 1; t <= LIMITS.bchStrength && messageBits + m * t < 2 ** m; t++) {
      const padding = paintedBits / unit - Math.ceil((m * t) / unit);
      const cost =
        (padding < 0 ? -padding * COST.missingByte : padding) +
        (m - smallest) * COST.largerField +
        (t % 2 === 1 && t > 1 ? COST.oddStrength : 0);
      if (!best || cost < best.cost) best = { m, t, cost };
    }
  }
  return best && { code: { kind: 'bch', t: best.t, poly: defaultPolynomial(best.m) }, parityMask: 'none' };
}

/** Judged by the first codeword that uses the layout's code and has both a message and parity. */
export function suggestLayoutCode(layout: Layout, named?: readonly CodeChoice[]): CodeChoice | undefined {
  const first = layout.codewords.find(
    ({ code, message, parity }) => !code && message.length && parity.length,
  );
  return first && suggestCode(bitLength(first.message), bitLength(first.parity), named);
}
