/**
 * Reed-Solomon goes straight to the syndromes, eight at a time in the lanes of a vector: Horner's rule over
 * the message, 8 bytes a step, plus what the stored parity adds.
 */
import { setVerdict, writtenCount, writtenPage } from './batch';
import { divide, exp, log, logOfNonZero, logQuotient, multiply } from './field';
import { addFlip, applyFlips, beginFlips } from './flips';
import { discrepancy, findLocator, LOCATOR, SYNDROME_LOGS } from './locator';
import { messageOf } from './moves';
import { gatherParity, parityWidth, syndromesOf } from './parity';
import { Code, Codeword, MAX_BATCH_PAGES, MAX_PARITY_BYTES, SIDE_BY_SIDE, VECTOR } from './plan';
import { fieldOrder, STEP_TABLE_BYTES, useStepTable } from './resident';
import { ROOTS } from './roots';
import { findRoots } from './split';
import { pickedRows, pickRows } from './step-table';
import { CLEAN, UNCORRECTABLE } from './verdict';
import { get, set } from './words';

/** A constant for each lane, times α^0 to α^15. */
const FACTOR_BYTES = 16 * VECTOR;

const MAX_SYNDROME_BYTES = 64;

const PARITY = memory.data(MAX_PARITY_BYTES, 16);
const MESSAGES = memory.data(4 * SIDE_BY_SIDE, 16);
const SUMS = memory.data(16 * SIDE_BY_SIDE, 16);
/** For each written page. */
const SYNDROMES = memory.data(MAX_BATCH_PAGES * MAX_SYNDROME_BYTES, 16);

/** What the lanes' top bits add to a product. */
function topBitsTimes(lanes: v128, factors: usize): v128 {
  return v128.and(i16x8.shr_s(lanes, 15), v128.load(factors));
}

/** Multiplies each lane by a constant of its own: every set bit adds that constant's multiple. */
function multiplyLanes(lanes: v128, factors: usize, m: i32): v128 {
  const evenBits = (m + 1) & ~1;
  let product = i8x16.splat(0);
  let bits = i16x8.shl(lanes, 16 - evenBits);
  for (let at = factors + evenBits * VECTOR; at > factors; bits = i16x8.shl(bits, 2)) {
    at -= 2 * VECTOR;
    product = v128.xor(
      product,
      v128.xor(topBitsTimes(bits, at + VECTOR), topBitsTimes(i16x8.add(bits, bits), at)),
    );
  }
  return product;
}

function symbolCount(codeword: Codeword, code: Code): i32 {
  return code.packed ? (codeword.messageBits + code.m - 1) / code.m : codeword.messageBits >> 3;
}

/** Where a bit of a message symbol lies in the codeword's stream. */
function placeOf(code: Code, symbol: i32, bit: i32): i32 {
  if (!code.packed) return 8 * symbol + 7 - bit;
  return code.bigEndian ? (symbol + 1) * code.m - 1 - bit : (symbol * code.m + bit) ^ 7;
}

/** Four packed symbols of a gathered message, in 16 bits each. What lies before or behind the message is zero. */
function fourSymbols(codeword: Codeword, code: Code, gathered: usize, first: i32): v128 {
  const bytes = codeword.messageBits >> 3;
  const message = gathered + codeword.gatheredBytes - bytes;
  let symbols: u64 = 0;
  for (let i = max(0, -first); i < 4; i++) {
    const bit = (first + i) * code.m;
    let window = 0;
    for (let k = 0; k < 3 && (bit >> 3) + k < bytes; k++)
      window |= (load<u8>(message + (bit >> 3) + k) as i32) << (code.bigEndian ? 16 - 8 * k : 8 * k);
    const symbol = (window >> (code.bigEndian ? 24 - code.m - (bit & 7) : bit & 7)) & ((1 << code.m) - 1);
    symbols |= (symbol as u64) << (16 * i);
  }
  return i64x2.splat(symbols);
}

function addPickedRows(count: i32, stepFactors: usize, m: i32): void {
  for (let turn = 0; turn < count; turn++) {
    const sum = multiplyLanes(v128.load(SUMS + turn * VECTOR), stepFactors, m);
    v128.store(SUMS + turn * VECTOR, v128.xor(sum, pickedRows(turn)));
  }
}

/** Horner's rule over the messages of the written pages from `first` on, which take turns to hide latency. */
function evaluateMessages(codeword: Codeword, code: Code, first: i32, count: i32, stepFactors: usize): void {
  for (let turn = 0; turn < count; turn++) {
    set(MESSAGES, turn, messageOf(codeword, writtenPage(first + turn), turn) as i32);
    v128.store(SUMS + turn * VECTOR, i8x16.splat(0));
  }
  if (code.packed) {
    const symbols = symbolCount(codeword, code);
    for (let at = -(-symbols & 3); at < symbols; at += 4) {
      for (let turn = 0; turn < count; turn++)
        pickRows(turn, fourSymbols(codeword, code, get(MESSAGES, turn), at));
      addPickedRows(count, stepFactors, code.m);
    }
    return;
  }
  const m = code.m;
  for (let at: usize = 0; at < codeword.gatheredBytes; at += 8) {
    for (let turn = 0; turn < count; turn++) pickRows(turn, v128.load(get(MESSAGES, turn) + at));
    addPickedRows(count, stepFactors, m);
  }
}

/** The `group`-th eight syndromes, from the message's share of them. */
function findSyndromes(codeword: Codeword, code: Code, page: usize, group: i32, sum: v128): v128 {
  gatherParity(codeword, page, PARITY, parityWidth(code));
  return v128.xor(
    multiplyLanes(sum, codeword.syndromeScale + group * FACTOR_BYTES, code.m),
    syndromesOf(code, group, PARITY, code.parityBits >> 3),
  );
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
  const symbols = symbolCount(codeword, code);
  const messageDegree = degree - 2 * code.strength;
  // No error can be in a bit that is not stored: above a byte's eighth, or in the last packed symbol's padding.
  if (messageDegree >= symbols || (messageDegree >= 0 && !code.packed && value > 0xff)) return false;
  const symbol = code.lowestFirst ? messageDegree : symbols - 1 - messageDegree;
  for (let bits = value; bits !== 0; bits &= bits - 1) {
    const bit = ctz(bits);
    const place =
      messageDegree >= 0
        ? placeOf(code, symbol, bit)
        : codeword.messageBits + load<u16>(code.parityIndexes + 2 * (degree * code.m + bit));
    if ((messageDegree >= 0 && place >= codeword.messageBits) || !addFlip(codeword, place)) return false;
  }
  return true;
}

function correct(codeword: Codeword, code: Code, page: usize, syndromes: usize): i32 {
  for (let i = 0; i < 2 * code.strength; i++) set(SYNDROME_LOGS, i, log(load<u16>(syndromes + 2 * i)));
  const errors = findLocator(code.strength, 1);
  if (errors === 0) return CLEAN;
  if (errors < 0 || !findRoots(errors)) return UNCORRECTABLE;
  beginFlips();
  for (let i = 0; i < errors; i++) {
    const degree = logOfNonZero(get(ROOTS, i));
    if (!addSymbolFlips(codeword, code, degree, errorValue(code, errors, degree))) return UNCORRECTABLE;
  }
  return applyFlips(page);
}

export function decodeReedSolomon(codeword: Codeword, code: Code): void {
  for (let group = 0; group * 4 < code.strength; group++) {
    const table = code.stepTables + group * (STEP_TABLE_BYTES + FACTOR_BYTES);
    useStepTable(table);
    for (let i = 0; i < writtenCount; i++) {
      const turn = i % SIDE_BY_SIDE;
      if (turn === 0)
        evaluateMessages(codeword, code, i, min(SIDE_BY_SIDE, writtenCount - i), table + STEP_TABLE_BYTES);
      const syndromes = findSyndromes(codeword, code, writtenPage(i), group, v128.load(SUMS + turn * VECTOR));
      v128.store(SYNDROMES + i * MAX_SYNDROME_BYTES + group * VECTOR, syndromes);
    }
  }
  for (let i = 0; i < writtenCount; i++) {
    setVerdict(i, correct(codeword, code, writtenPage(i), SYNDROMES + i * MAX_SYNDROME_BYTES));
  }
}
