import { formatHex } from '../../binary/hex';
import { describeCode, maxMessageBits } from '../../codes/codes';
import {
  defaultPolynomial,
  degreeOf,
  isPrimitive,
  MAX_FIELD_DEGREE,
  MIN_FIELD_DEGREE,
} from '../../codes/field';
import { hammingChecks } from '../../codes/hamming';
import { CODE, type BchCode, type Code, type HammingCode, type ReedSolomonCode } from '../model';
import { boundsFaults } from './bounds';
import { isWithin, outOfBounds, type Fault } from './problem';

const HAMMING_STEPS = Array.from({ length: 13 }, (_, power) => 2 ** power);
const MAX_HAMMING_BITS = 64;

function polynomialFault(poly: number, leastDegree: number): string | undefined {
  if (!isWithin(poly, 2 ** leastDegree, 2 ** (MAX_FIELD_DEGREE + 1) - 1)) {
    return (
      `The polynomial ${poly} must have a degree from ${leastDegree} to ${MAX_FIELD_DEGREE}, ` +
      `and be written with its top bit, as in 0x201B.`
    );
  }
  if (isPrimitive(poly)) return undefined;
  const usual = defaultPolynomial(degreeOf(poly));
  return (
    `The polynomial ${poly} (${formatHex(poly)}) is not primitive. ` +
    `The usual one of degree ${degreeOf(poly)} is ${usual} (${formatHex(usual)}).`
  );
}

const fault = (field: string, message: string | undefined): Fault[] =>
  message ? [{ path: [field], message }] : [];

function algebraicFaults(code: BchCode | ReedSolomonCode): Fault[] {
  const badPolynomial = polynomialFault(code.poly, code.kind === 'bch' ? MIN_FIELD_DEGREE : 8);
  if (badPolynomial) return fault('poly', badPolynomial);
  const m = degreeOf(code.poly);
  if (maxMessageBits(code) < 1) {
    const advice = 'Lower t, or take a larger polynomial.';
    return fault('t', `${describeCode(code)} leaves no room for data in GF(2^${m}). ${advice}`);
  }
  if (code.kind === 'bch' || code.firstRoot <= 2 ** m - 2) return [];
  return fault('firstRoot', outOfBounds('first root', code.firstRoot, 0, 2 ** m - 2));
}

function hammingBitsFault({ step, bits }: HammingCode): string | undefined {
  if (bits.length > MAX_HAMMING_BITS) return `Hamming parity has at most ${MAX_HAMMING_BITS} bits.`;
  const checks = hammingChecks(step);
  const stray = bits.find((bit) => bit !== '-' && !checks.includes(bit));
  if (stray) return `A Hamming code over ${step} bytes has no parity bit "${stray}".`;
  const miscounted = checks.find((check) => bits.filter((bit) => bit === check).length !== 1);
  return (
    miscounted && `A Hamming code over ${step} bytes must store the parity bit "${miscounted}" exactly once.`
  );
}

/** Why a code whose numbers are within their bounds still cannot exist. */
export function codeFaults(code: Code): Fault[] {
  if (code.kind !== 'hamming') return algebraicFaults(code);
  if (HAMMING_STEPS.includes(code.step)) return fault('bits', hammingBitsFault(code));
  const rule = `it must be a power of two up to ${HAMMING_STEPS.at(-1)}, such as 256`;
  return fault('step', `The Hamming step is ${code.step}; ${rule}.`);
}

/** Why this code cannot exist, if it cannot. */
export function codeFault(code: Code): string | undefined {
  return (boundsFaults(CODE, code).at(0) ?? codeFaults(code).at(0))?.message;
}
