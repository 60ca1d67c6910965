/**
 * A BCH generator is a product of minimal polynomials, one for each odd syndrome. Eight of them make a factor
 * whose remainder fits a vector and whose table fits the first-level cache, so the codeword, parity included,
 * is divided by one such factor after another. Each remainder then gives that factor's eight syndromes.
 * Up to t = 8 the one factor is the generator, so the parity needs no dividing: it is added to the remainder.
 *
 * A stronger code first divides by one factor. That notices any 16 flips, and misses more with odds of about 1 in
 * 2^100. Sums of codewords are codewords, so those that pass are added up, and only the sums go through the other
 * factors. One of them goes alone, which shows a layout that is wrong for all alike. If any fails, each is divided.
 */
import { setVerdict, writtenCount, writtenPage } from './batch';
import { log, logOfNonZero, logOfZero, reduce } from './field';
import { addFlip, applyFlips, beginFlips } from './flips';
import { findLocator, SYNDROME_LOGS } from './locator';
import { messageOf } from './moves';
import { gatherParity, parityWidth, syndromesOf } from './parity';
import {
  Code,
  Codeword,
  SIDE_BY_SIDE,
  Run,
  MAX_BATCH_PAGES,
  MAX_PARITY_BYTES,
  MAX_STRENGTH,
  VECTOR,
} from './plan';
import { clearRemainders, divide, remainderOf, setDividend } from './remainder';
import { STEP_TABLE_BYTES, useStepTable } from './resident';
import { ROOTS } from './roots';
import { findRoots } from './split';
import { CLEAN, UNCORRECTABLE } from './verdict';
import { get, set } from './words';

/** For each written page, its gathered parity, and its remainder by each factor. */
const PARITIES = memory.data(MAX_BATCH_PAGES * MAX_PARITY_BYTES, 64);
const REMAINDERS = memory.data(MAX_BATCH_PAGES * 2 * MAX_STRENGTH, 64);
/** The written pages that are to be divided, by their indexes. */
const CHOSEN = memory.data(4 * MAX_BATCH_PAGES, 16);
/** Room for the runs of the largest page. The odd size keeps the sums from competing for the same cache sets. */
const SUM_BYTES = 128 * 1024 + 1088;
const SUMS = memory.data(SIDE_BY_SIDE * SUM_BYTES, 64);
const SUM_PARITIES = memory.data(SIDE_BY_SIDE * MAX_PARITY_BYTES, 64);
const ODD_SYNDROMES = memory.data(2 * MAX_STRENGTH, 16);

/** S_1 to S_2t. In a binary code S_2j is the square of S_j, so only the odd ones are looked up. */
function findSyndromes(code: Code, remainders: usize): void {
  const strength = code.strength;
  for (let group = 0; group * 8 < strength; group++) {
    v128.store(ODD_SYNDROMES + group * VECTOR, syndromesOf(code, group, remainders + group * VECTOR, code.m));
  }
  for (let i = 0; i < strength; i++) {
    set(SYNDROME_LOGS, 2 * i, log(load<u16>((i as usize) << 1, ODD_SYNDROMES)));
    const half = get(SYNDROME_LOGS, i);
    set(SYNDROME_LOGS, 2 * i + 1, select<i32>(half, reduce(half << 1), half === logOfZero()));
  }
}

function correct(codeword: Codeword, code: Code, page: usize, remainders: usize): i32 {
  findSyndromes(code, remainders);
  const errors = findLocator(code.strength, 2);
  if (errors <= 0 || !findRoots(errors)) return UNCORRECTABLE;
  const highestDegree = codeword.messageBits + code.parityBits - 1;
  beginFlips();
  for (let i = 0; i < errors; i++) {
    const place = highestDegree - logOfNonZero(get(ROOTS, i));
    if (place < 0 || !addFlip(codeword, place)) return UNCORRECTABLE;
  }
  return applyFlips(page);
}

function divideMessages(codeword: Codeword): void {
  clearRemainders();
  for (let next = codeword.runs; next < codeword.runsEnd; next += offsetof<Run>())
    divide(changetype<Run>(next).offset, changetype<Run>(next).bytes);
}

function divideParities(code: Code): void {
  divide(0, 8 * ((code.parityBits + 63) >> 6));
}

/** Divides the first `count` chosen codewords by one factor. */
function divideChosen(codeword: Codeword, code: Code, count: i32, factor: i32, factors: i32): void {
  useStepTable(code.stepTables + factor * STEP_TABLE_BYTES);
  for (let first = 0; first < count; first += SIDE_BY_SIDE) {
    // A group that has too few pages fills its remaining slots with the last page.
    for (let turn = 0; turn < SIDE_BY_SIDE; turn++)
      setDividend(turn, messageOf(codeword, writtenPage(get(CHOSEN, min(first + turn, count - 1))), turn));
    divideMessages(codeword);
    if (factors > 1) {
      for (let turn = 0; turn < SIDE_BY_SIDE; turn++)
        setDividend(turn, PARITIES + get(CHOSEN, min(first + turn, count - 1)) * parityWidth(code));
      divideParities(code);
    }
    for (let turn = 0; turn < min(SIDE_BY_SIDE, count - first); turn++) {
      const i = get(CHOSEN, first + turn);
      const parity = factors === 1 ? v128.load(PARITIES + i * VECTOR) : i8x16.splat(0);
      v128.store(REMAINDERS + (i * factors + factor) * VECTOR, v128.xor(remainderOf(turn), parity));
    }
  }
}

function addBytes(sum: usize, source: usize, bytes: usize): void {
  let at: usize = 0;
  for (; at + VECTOR <= bytes; at += VECTOR)
    v128.store(sum + at, v128.xor(v128.load(sum + at), v128.load(source + at)));
  for (; at < bytes; at++) store<u8>(sum + at, load<u8>(sum + at) ^ load<u8>(source + at));
}

/** Makes a sum the codeword of one written page, or adds that to it. */
function takeIntoSum(codeword: Codeword, width: usize, index: i32, turn: i32, isFirst: bool): void {
  const message = messageOf(codeword, writtenPage(index), 0);
  for (let next = codeword.runs; next < codeword.runsEnd; next += offsetof<Run>()) {
    const run = changetype<Run>(next);
    const sum = SUMS + turn * SUM_BYTES + run.offset;
    if (isFirst) memory.copy(sum, message + run.offset, run.bytes);
    else addBytes(sum, message + run.offset, run.bytes);
  }
  if (isFirst) memory.copy(SUM_PARITIES + turn * width, PARITIES + index * width, width);
  else addBytes(SUM_PARITIES + turn * width, PARITIES + index * width, width);
}

function passesFirstFactor(index: i32, factors: i32): bool {
  return isZero(REMAINDERS + index * factors * VECTOR, 1);
}

/** Whether the codewords that passed the first factor pass the others too. There must be one for each sum. */
function sumsAreClean(codeword: Codeword, code: Code, factors: i32): bool {
  const width = parityWidth(code);
  for (let i = 0, taken = 0; i < writtenCount; i++) {
    if (!passesFirstFactor(i, factors)) continue;
    const isFirst = taken < SIDE_BY_SIDE;
    takeIntoSum(codeword, width, i, isFirst ? taken : 1 + (taken % (SIDE_BY_SIDE - 1)), isFirst);
    taken++;
  }
  for (let factor = 1; factor < factors; factor++) {
    useStepTable(code.stepTables + factor * STEP_TABLE_BYTES);
    for (let turn = 0; turn < SIDE_BY_SIDE; turn++) setDividend(turn, SUMS + turn * SUM_BYTES);
    divideMessages(codeword);
    for (let turn = 0; turn < SIDE_BY_SIDE; turn++) setDividend(turn, SUM_PARITIES + turn * width);
    divideParities(code);
    for (let turn = 0; turn < SIDE_BY_SIDE; turn++) if (v128.any_true(remainderOf(turn))) return false;
  }
  return true;
}

/** Leaves those chosen that need the other factors, and gives their number. */
function chooseDoubtful(codeword: Codeword, code: Code, factors: i32): i32 {
  let failing = 0;
  for (let i = 0; i < writtenCount; i++) if (!passesFirstFactor(i, factors)) failing++;
  if (writtenCount - failing < 2 * SIDE_BY_SIDE || !sumsAreClean(codeword, code, factors))
    return writtenCount;
  for (let i = 0, count = 0; i < writtenCount; i++) {
    if (passesFirstFactor(i, factors)) setVerdict(i, CLEAN);
    else set(CHOSEN, count++, i);
  }
  return failing;
}

function isZero(vectors: usize, count: i32): bool {
  let any = v128.load(vectors);
  for (let i = 1; i < count; i++) any = v128.or(any, v128.load(vectors + i * VECTOR));
  return !v128.any_true(any);
}

/** Each stage runs over all pages before the next, as their tables do not fit the cache together. */
export function decodeBch(codeword: Codeword, code: Code): void {
  const width = parityWidth(code);
  for (let i = 0; i < writtenCount; i++) {
    gatherParity(codeword, writtenPage(i), PARITIES + i * width, width);
    set(CHOSEN, i, i);
  }

  const factors = (code.strength + 7) >> 3;
  divideChosen(codeword, code, writtenCount, 0, factors);
  const count = factors > 1 ? chooseDoubtful(codeword, code, factors) : writtenCount;
  for (let factor = 1; factor < factors && count > 0; factor++)
    divideChosen(codeword, code, count, factor, factors);

  for (let chosen = 0; chosen < count; chosen++) {
    const i = get(CHOSEN, chosen);
    const remainders = REMAINDERS + i * factors * VECTOR;
    setVerdict(i, isZero(remainders, factors) ? CLEAN : correct(codeword, code, writtenPage(i), remainders));
  }
}
