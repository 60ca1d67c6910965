import { setVerdict, writtenCount, writtenPage } from './batch';
import { addStoredParity, syndromesOf } from './difference';
import { log, logOfNonZero, logOfZero, reduce } from './field';
import { addFlip, applyFlips, beginFlips } from './flips';
import { findLocator, SYNDROME_LOGS } from './locator';
import { messageOf } from './moves';
import { Code, Codeword, MAX_BATCH_PAGES, MAX_PARITY_BYTES, MAX_STRENGTH, VECTOR } from './plan';
import { divideFour, divideWide, remainderBytes } from './remainder';
import { ROOTS } from './roots';
import { findRoots } from './split';
import { CLEAN, UNCORRECTABLE } from './verdict';
import { get, set } from './words';

const REMAINDERS = memory.data((MAX_BATCH_PAGES + 4) * MAX_PARITY_BYTES, 64);
const ODD_SYNDROMES = memory.data(2 * MAX_STRENGTH, 16);

/** S_1 to S_2t. In a binary code S_2j is the square of S_j, so only the odd ones are looked up. */
function findSyndromes(code: Code, difference: usize): void {
  const strength = code.strength;
  for (let group = 0; group * 8 < strength; group++) {
    v128.store(ODD_SYNDROMES + group * VECTOR, syndromesOf(code, difference, group));
  }
  for (let i = 0; i < strength; i++) {
    set(SYNDROME_LOGS, 2 * i, log(load<u16>((i as usize) << 1, ODD_SYNDROMES)));
    const half = get(SYNDROME_LOGS, i);
    set(SYNDROME_LOGS, 2 * i + 1, select<i32>(half, reduce(half << 1), half == logOfZero()));
  }
}

function correct(codeword: Codeword, code: Code, page: usize, difference: usize): i32 {
  findSyndromes(code, difference);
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

function divideAll(codeword: Codeword, code: Code, width: usize): void {
  if (width > VECTOR) {
    for (let i = 0; i < writtenCount; i++) {
      divideWide(codeword, code, REMAINDERS + i * width, messageOf(codeword, writtenPage(i), 0));
    }
    return;
  }
  for (let i = 0; i < writtenCount; i += 4) {
    divideFour(
      codeword,
      REMAINDERS + i * VECTOR,
      messageOf(codeword, writtenPage(i), 0),
      messageOf(codeword, writtenPage(i + 1), 1),
      messageOf(codeword, writtenPage(i + 2), 2),
      messageOf(codeword, writtenPage(i + 3), 3),
    );
  }
}

/** All divisions come first and all corrections after, as their tables do not fit the cache together. */
export function decodeBch(codeword: Codeword, code: Code): void {
  const width = remainderBytes(code);
  divideAll(codeword, code, width);
  for (let i = 0; i < writtenCount; i++) {
    const difference = REMAINDERS + i * width;
    const differs = addStoredParity(codeword, writtenPage(i), difference, width);
    setVerdict(i, differs ? correct(codeword, code, writtenPage(i), difference) : CLEAN);
  }
}
