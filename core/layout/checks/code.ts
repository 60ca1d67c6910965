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
import { LIMITS } from '../../limits';
import type { BchCode, Code, HammingCode, ReedSolomonCode } from '../model';
import { isWithin } from './problem';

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

function algebraicFault(code: BchCode | ReedSolomonCode): string | undefined {
  const [maxStrength, leastDegree] =
    code.kind === 'bch' ? [LIMITS.bchStrength, MIN_FIELD_DEGREE] : [LIMITS.reedSolomonStrength, 8];
  if (!isWithin(code.t, 1, maxStrength)) {
    return `The strength t is ${code.t}; it must be a whole number from 1 to ${maxStrength}.`;
  }
  const fault = polynomialFault(code.poly, leastDegree);
  if (fault) return fault;
  const m = degreeOf(code.poly);
  if (maxMessageBits(code) < 1) {
    return `${describeCode(code)} leaves no room for data in GF(2^${m}). Lower t, or take a larger polynomial.`;
  }
  if (code.kind === 'rs' && !isWithin(code.firstRoot, 0, 2 ** m - 2)) {
    return `The first root is ${code.firstRoot}; it must be a whole number from 0 to ${2 ** m - 2}.`;
  }
  return undefined;
}

function hammingFault({ step, bits }: HammingCode): string | undefined {
  if (!HAMMING_STEPS.includes(step)) {
    return `The Hamming step is ${step}; it must be a power of two up to ${HAMMING_STEPS.at(-1)}, such as 256.`;
  }
  if (bits.length > MAX_HAMMING_BITS) return `Hamming parity has at most ${MAX_HAMMING_BITS} bits.`;
  const checks = hammingChecks(step);
  const stray = bits.find((bit) => bit !== '-' && !checks.includes(bit));
  if (stray) return `A Hamming code over ${step} bytes has no parity bit "${stray}".`;
  const miscounted = checks.find((check) => bits.filter((bit) => bit === check).length !== 1);
  return (
    miscounted && `A Hamming code over ${step} bytes must store the parity bit "${miscounted}" exactly once.`
  );
}

/** Why this code cannot exist, if it cannot. */
export function codeFault(code: Code): string | undefined {
  return code.kind === 'hamming' ? hammingFault(code) : algebraicFault(code);
}
