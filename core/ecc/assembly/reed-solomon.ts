/**
 * Reed-Solomon goes straight to the syndromes, eight at a time in the lanes of a vector: Horner's rule over
 * the message, 8 bytes a step, plus what the stored parity adds.
 */
import { setVerdict, writtenCount, writtenPage } from './batch';
import { addStoredParity, syndromesOf } from './difference';
import { divide, exp, log, logOfNonZero, logQuotient, multiply } from './field';
import { addFlip, applyFlips, beginFlips } from './flips';
import { discrepancy, findLocator, LOCATOR, SYNDROME_LOGS } from './locator';
import { messageOf } from './moves';
import { Code, Codeword, MAX_PARITY_BYTES, VECTOR } from './plan';
import { lookUp, remainderBytes } from './remainder';
import { fieldOrder, STEP_TABLE_BYTES } from './resident';
import { ROOTS } from './roots';
import { findRoots } from './split';
import { CLEAN, UNCORRECTABLE } from './verdict';
import { fill, get, set } from './words';

/** A constant for each lane, times α^0 to α^15. */
const FACTOR_BYTES = 16 * VECTOR;

const DIFFERENCE = memory.data(MAX_PARITY_BYTES, 16);
const SYNDROMES = memory.data(MAX_PARITY_BYTES, 16);

/** Multiplies each lane by a constant of its own: every set bit adds that constant's multiple. */
function multiplyLanes(lanes: v128, factors: usize, m: i32): v128 {
  let product = i8x16.splat(0);
  let bits = i16x8.shl(lanes, 16 - m);
  for (let bit = m - 1; bit >= 0; bit--) {
    product = v128.xor(product, v128.and(i16x8.shr_s(bits, 15), v128.load(factors + bit * VECTOR)));
    bits = i16x8.add(bits, bits);
  }
  return product;
}

/** Returns whether any syndrome is not zero. */
function findSyndromes(codeword: Codeword, code: Code, page: usize): bool {
  const message = messageOf(codeword, page, 0);
  const end = message + codeword.gatheredBytes;
  const width = remainderBytes(code);
  const m = code.m;
  fill(DIFFERENCE, (width >> 2) as i32, 0);
  addStoredParity(codeword, page, DIFFERENCE, width);

  let any = i8x16.splat(0);
  for (let group = 0; group * 4 < code.strength; group++) {
    const tables = code.stepTable + group * (STEP_TABLE_BYTES + FACTOR_BYTES);
    let sum = i8x16.splat(0);
    for (let at = message; at < end; at += 8) {
      sum = v128.xor(multiplyLanes(sum, tables + STEP_TABLE_BYTES, m), lookUp(tables, load<u64>(at)));
    }
    sum = multiplyLanes(sum, codeword.syndromeScale + group * FACTOR_BYTES, m);
    sum = v128.xor(sum, syndromesOf(code, DIFFERENCE, group));
    v128.store(SYNDROMES + group * VECTOR, sum);
    any = v128.or(any, sum);
  }
  return v128.any_true(any);
}

/** Forney: the error at X is X^(1 - firstRoot) · Ω(1/X) / Λ'(1/X), where Ω is the locator times the syndromes. */
function errorValue(code: Code, errors: i32, logX: i32): i32 {
  const inverse = exp(logQuotient(0, logX));
  let evaluator = 0;
  let derivative = 0;
  for (let i = errors - 1; i >= 0; i--) {
    evaluator = multiply(evaluator, inverse) ^ discrepancy(i, i);
    derivative = multiply(derivative, inverse) ^ (i & 1 ? 0 : get(LOCATOR, i + 1));
  }
  const logScale = ((logX as u64) * ((fieldOrder + 1 - code.firstRoot) as u64)) % (fieldOrder as u64);
  return multiply(exp(logScale as i32), divide(evaluator, derivative));
}

function addSymbolFlips(codeword: Codeword, code: Code, degree: i32, value: i32): bool {
  const messageBytes = codeword.messageBits >> 3;
  const messageDegree = degree - 2 * code.strength;
  // A message symbol is a byte: an error above its eighth bit would be in a bit that is not stored.
  if (messageDegree >= messageBytes || (messageDegree >= 0 && value > 0xff)) return false;
  const byte = code.lowestFirst ? messageDegree : messageBytes - 1 - messageDegree;
  for (let bits = value; bits != 0; bits &= bits - 1) {
    const bit = ctz(bits);
    const place =
      messageDegree >= 0
        ? 8 * byte + 7 - bit
        : codeword.messageBits + load<u16>(code.parityIndexes + 2 * (degree * code.m + bit));
    if (!addFlip(codeword, place)) return false;
  }
  return true;
}

function correct(codeword: Codeword, code: Code, page: usize): i32 {
  for (let i = 0; i < 2 * code.strength; i++) set(SYNDROME_LOGS, i, log(load<u16>(SYNDROMES + 2 * i)));
  const errors = findLocator(code.strength, 1);
  if (errors <= 0 || !findRoots(errors)) return UNCORRECTABLE;
  beginFlips();
  for (let i = 0; i < errors; i++) {
    const degree = logOfNonZero(get(ROOTS, i));
    if (!addSymbolFlips(codeword, code, degree, errorValue(code, errors, degree))) return UNCORRECTABLE;
  }
  return applyFlips(page);
}

export function decodeReedSolomon(codeword: Codeword, code: Code): void {
  for (let i = 0; i < writtenCount; i++) {
    const page = writtenPage(i);
    setVerdict(i, findSyndromes(codeword, code, page) ? correct(codeword, code, page) : CLEAN);
  }
}
