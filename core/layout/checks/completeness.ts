/** What a structurally sound layout still lacks, and what looks unintended in it. */
import { describeCode, maxMessageBits, parityBits } from '../../codes/codes';
import { codeOf } from '../layout';
import type { Code, Codeword, Layout } from '../model';
import { bitLength, isByteAligned, storedRanges, union } from '../ranges';
import { describeLength, type Problem } from './problem';

interface Lack {
  readonly part: 'message' | 'parity';
  readonly message: string;
}

function messageLack(code: Code, { message }: Codeword): string | undefined {
  const bits = bitLength(message);
  if (bitLength(storedRanges(message)) === 0) return 'it protects no bytes yet';
  if (bits > maxMessageBits(code)) {
    const most = Math.floor(maxMessageBits(code) / 8);
    const field = code.kind === 'hamming' ? '' : ' with this polynomial';
    return `${describeCode(code)} protects at most ${most} bytes${field}; ${describeLength(bits)} painted`;
  }
  if (code.kind !== 'bch' && bits % 8 !== 0)
    return `${describeCode(code)} protects whole bytes; ${bits} bits painted`;
  return undefined;
}

function parityLack(layout: Layout, code: Code, { parity }: Codeword): string | undefined {
  // BCH can make up for bits that the shift pushes out, by treating them as errors.
  const needed = parityBits(code) + (code.kind === 'bch' ? 0 : layout.parityShift);
  const painted = bitLength(parity);
  if (painted >= needed) return undefined;
  return parity.every(isByteAligned)
    ? `${describeCode(code)} needs ${Math.ceil(needed / 8)} parity bytes; ${painted / 8} painted`
    : `${describeCode(code)} needs ${needed} parity bits; ${painted} painted`;
}

function lacksOf(layout: Layout, codeword: Codeword, code: Code): Lack[] {
  const lacks = { message: messageLack(code, codeword), parity: parityLack(layout, code, codeword) };
  return (['message', 'parity'] as const).flatMap((part) =>
    lacks[part] ? [{ part, message: lacks[part] }] : [],
  );
}

/** The code that checks this codeword: none if it has no code, or is not yet painted well enough for it. */
export function usableCode(layout: Layout, codeword: Codeword): Code | undefined {
  const code = codeOf(layout, codeword);
  return code && lacksOf(layout, codeword, code).length === 0 ? code : undefined;
}

export function* checkCompleteness(layout: Layout): Generator<Problem> {
  for (const [index, codeword] of layout.codewords.entries()) {
    const code = codeOf(layout, codeword);
    for (const { part, message } of code ? lacksOf(layout, codeword, code) : []) {
      const text = `Codeword ${index + 1}: ${message}.`;
      yield { severity: 'incomplete', path: ['codewords', index, part], message: text };
    }
  }
  if (layout.code && layout.codewords.length === 0) {
    yield { severity: 'incomplete', path: ['codewords'], message: 'The layout has a code but no codeword.' };
  }
  const userBits = bitLength(layout.user);
  if (userBits === 0) {
    yield {
      severity: 'incomplete',
      path: ['user'],
      message: 'No bytes are user data, so there is nothing to export.',
    };
  } else if (userBits % 8 !== 0) {
    yield {
      severity: 'incomplete',
      path: ['user'],
      message: `The user data is ${userBits} bits, not whole bytes.`,
    };
  }
}

export function* checkOddities(layout: Layout): Generator<Problem> {
  const warning = (field: keyof Layout, message: string): Problem => ({
    severity: 'warning',
    path: [field],
    message,
  });
  const ranges = layout.codewords.flatMap(({ message, parity }) => [...storedRanges(message), ...parity]);
  const overlap = bitLength(ranges) - bitLength(union(ranges));
  if (overlap > 0) yield warning('codewords', `The codewords' ranges overlap by ${describeLength(overlap)}.`);

  if (layout.codewords.some((codeword) => bitLength(codeword.parity) > 0 && !codeOf(layout, codeword))) {
    yield warning('code', 'There is parity but no code, so nothing is checked or corrected.');
  }
  const lostBits = layout.codewords.map((codeword) => {
    const code = usableCode(layout, codeword);
    return code ? layout.parityShift + parityBits(code) - bitLength(codeword.parity) : 0;
  });
  const lost = Math.max(0, ...lostBits);
  if (lost > 0) {
    yield warning(
      'parityShift',
      `The shift pushes ${describeLength(lost)} of parity out of its range, so up to ${lost} fewer flips can be corrected.`,
    );
  }
}
