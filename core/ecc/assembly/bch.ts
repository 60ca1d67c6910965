/**
 * A BCH generator is a product of minimal polynomials, one for each odd syndrome. Eight of them make a factor
 * whose remainder fits a vector and whose table fits the first-level cache, so the codeword, parity included,
 * is divided by one such factor after another. Each remainder then gives that factor's eight syndromes.
 * Up to t = 8 the one factor is the generator, so the parity needs no dividing: it is added to the remainder.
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

/** Divides the codewords of the written pages from `first` on by the factor whose table is in use. */
function divideCodewords(codeword: Codeword, code: Code, first: i32): void {
  clearRemainders();
  // A group that has too few pages fills its remaining slots with the last page.
  for (let turn = 0; turn < SIDE_BY_SIDE; turn++)
    setDividend(turn, messageOf(codeword, writtenPage(min(first + turn, writtenCount - 1)), turn));
  for (let next = codeword.runs; next < codeword.runsEnd; next += offsetof<Run>())
    divide(changetype<Run>(next).offset, changetype<Run>(next).bytes);

  if (code.strength <= 8) return;
  for (let turn = 0; turn < SIDE_BY_SIDE; turn++)
    setDividend(turn, PARITIES + (first + turn) * parityWidth(code));
  divide(0, 8 * ((code.parityBits + 63) >> 6));
}

function isZero(vectors: usize, count: i32): bool {
  let any = v128.load(vectors);
  for (let i = 1; i < count; i++) any = v128.or(any, v128.load(vectors + i * VECTOR));
  return !v128.any_true(any);
}

/** Each stage runs over all pages before the next, as their tables do not fit the cache together. */
export function decodeBch(codeword: Codeword, code: Code): void {
  const width = parityWidth(code);
  for (let i = 0; i < writtenCount; i++) gatherParity(codeword, writtenPage(i), PARITIES + i * width, width);

  const factors = (code.strength + 7) >> 3;
  for (let factor = 0; factor < factors; factor++) {
    useStepTable(code.stepTables + factor * STEP_TABLE_BYTES);
    for (let first = 0; first < writtenCount; first += SIDE_BY_SIDE) {
      divideCodewords(codeword, code, first);
      for (let i = first; i < first + SIDE_BY_SIDE; i++) {
        const parity = factors === 1 ? v128.load(PARITIES + i * VECTOR) : i8x16.splat(0);
        v128.store(REMAINDERS + (i * factors + factor) * VECTOR, v128.xor(remainderOf(i - first), parity));
      }
    }
  }

  for (let i = 0; i < writtenCount; i++) {
    const remainders = REMAINDERS + i * factors * VECTOR;
    setVerdict(i, isZero(remainders, factors) ? CLEAN : correct(codeword, code, writtenPage(i), remainders));
  }
}
