/** A batch of pages, step by step: the erased test, descrambling, correction, and then extraction. */
import { addWritten, clearWritten, setVerdict, verdictOf, writtenCount } from './batch';
import { decodeBch } from './bch';
import { decodeHamming } from './hamming';
import { applyMovesToZeros } from './moves';
import { Code, CodeKind, Codeword, Extraction, MAX_BATCH_PAGES, Plan, VECTOR } from './plan';
import { decodeReedSolomon } from './reed-solomon';
import { useField } from './resident';
import { CLEAN, CORRECTED, ERASED, KIND_MASK, UNCHECKED } from './verdict';
import { countZeros, isAllOnes, setToOnes } from './windows';
import { get, set } from './words';

/** For each page of the batch, whether anything is written in it. Only then is it scrambled. */
const IS_WRITTEN = memory.data(MAX_BATCH_PAGES, 16);
/** For each codeword that is being decoded, the verdict of the erased test. */
const BEFORE_DECODING = memory.data(4 * MAX_BATCH_PAGES, 16);

function codewordOf(plan: Plan, index: i32): Codeword {
  return changetype<Codeword>(plan.codewords + index * offsetof<Codeword>());
}

/** Gives erased and unchecked codewords their verdicts, and the rest CLEAN for now. */
function findErased(plan: Plan, page: usize, verdicts: usize): bool {
  if (isAllOnes(page, plan.pageBytes)) {
    for (let i = 0; i < plan.codewordCount; i++)
      store<u16>(verdicts + 2 * i, codewordOf(plan, i).code === 0 ? UNCHECKED : ERASED);
    return false;
  }
  let written =
    countZeros(plan.blankWindows, plan.blankWindowsEnd, page, plan.blankThreshold) > plan.blankThreshold;
  for (let i = 0; i < plan.codewordCount; i++) {
    const codeword = codewordOf(plan, i);
    let verdict = UNCHECKED;
    if (codeword.code !== 0) {
      const zeros = countZeros(codeword.windows, codeword.windowsEnd, page, codeword.wornThreshold);
      verdict = zeros > codeword.wornThreshold ? CLEAN : ERASED | zeros;
    }
    if (verdict === CLEAN) written = true;
    store<u16>(verdicts + 2 * i, verdict);
  }
  return written;
}

function xorKey(plan: Plan, pages: usize, count: i32, firstKeyPage: i32): void {
  const bytes = plan.pageBytes;
  for (let i = 0; i < count; i++) {
    if (!load<bool>(IS_WRITTEN + i)) continue;
    const page = pages + i * bytes;
    const key = plan.key + ((firstKeyPage + i) % plan.keyPages) * bytes;
    let at: usize = 0;
    for (; at + VECTOR <= bytes; at += VECTOR)
      v128.store(page + at, v128.xor(v128.load(page + at), v128.load(key + at)));
    for (; at < bytes; at++) store<u8>(page + at, load<u8>(page + at) ^ load<u8>(key + at));
  }
}

/** Works through one codeword of every page, so that its runs and tables stay at hand. */
function correctCodeword(plan: Plan, index: i32, pages: usize, count: i32, verdicts: usize): void {
  const codeword = codewordOf(plan, index);
  if (codeword.code === 0) return;
  clearWritten();
  for (let i = 0; i < count; i++) {
    const verdict = verdicts + 2 * (i * plan.codewordCount + index);
    const before: i32 = load<u16>(verdict);
    // Scrambled data is never nearly blank.
    const isWorn = before > (ERASED | codeword.erasedThreshold) && plan.key === 0;
    if (before !== CLEAN && !isWorn) continue;
    set(BEFORE_DECODING, writtenCount, before);
    addWritten(pages + i * plan.pageBytes, verdict);
  }
  if (writtenCount === 0) return;
  const code = changetype<Code>(codeword.code);
  useField(code);
  if (code.kind === CodeKind.Bch) decodeBch(codeword, code);
  else if (code.kind === CodeKind.ReedSolomon) decodeReedSolomon(codeword, code);
  else decodeHamming(codeword, code);
  keepWornErased(code);
}

/** A nearly blank codeword is data only if it decodes with fewer than t flips, which chance next to never gives. */
function keepWornErased(code: Code): void {
  for (let i = 0; i < writtenCount; i++) {
    const before = get(BEFORE_DECODING, i);
    if (before !== CLEAN && verdictOf(i) >= (CORRECTED | code.strength)) setVerdict(i, before);
  }
}

function blankErased(plan: Plan, page: usize, verdicts: usize, keyWasApplied: bool): void {
  for (let i = 0; i < plan.codewordCount; i++) {
    const verdict: i32 = load<u16>(verdicts + 2 * i);
    if ((verdict & KIND_MASK) !== ERASED || (verdict === ERASED && !keyWasApplied)) continue;
    setToOnes(codewordOf(plan, i).windows, codewordOf(plan, i).windowsEnd, page);
  }
}

/** Corrects `count` pages in place, and writes a 16-bit verdict for each of their codewords. */
export function decodePages(
  plan: Plan,
  pages: usize,
  count: i32,
  verdicts: usize,
  firstKeyPage: i32,
  keepScrambled: bool,
): void {
  const verdictBytes = 2 * plan.codewordCount;
  const scrambled = plan.key !== 0;
  const descrambleFirst = plan.descrambleFirst !== 0;
  for (let i = 0; i < count; i++) {
    store<bool>(IS_WRITTEN + i, findErased(plan, pages + i * plan.pageBytes, verdicts + i * verdictBytes));
  }
  if (scrambled && descrambleFirst) xorKey(plan, pages, count, firstKeyPage);
  for (let index = 0; index < plan.codewordCount; index++)
    correctCodeword(plan, index, pages, count, verdicts);
  if (scrambled && descrambleFirst === keepScrambled) xorKey(plan, pages, count, firstKeyPage);
  for (let i = 0; i < count; i++) {
    blankErased(
      plan,
      pages + i * plan.pageBytes,
      verdicts + i * verdictBytes,
      scrambled && load<bool>(IS_WRITTEN + i),
    );
  }
}

function swapBytes(page: usize, pair: usize): void {
  const first = page + load<u32>(pair);
  const second = page + load<u32>(pair, 4);
  const byte = load<u8>(first);
  store<u8>(first, load<u8>(second));
  store<u8>(second, byte);
}

/** Writes what `count` decoded pages export to `output`. The pages end up as they were. */
export function extractPages(extraction: Extraction, pages: usize, count: i32, output: usize): void {
  memory.fill(output, 0, count * extraction.outputBytes);
  for (let i = 0; i < count; i++) {
    const page = pages + i * extraction.pageBytes;
    for (let pair = extraction.swaps; pair < extraction.swapsEnd; pair += 8) swapBytes(page, pair);
    applyMovesToZeros(extraction.moves, extraction.movesEnd, page, output + i * extraction.outputBytes);
    for (let pair = extraction.swapsEnd; pair > extraction.swaps; pair -= 8) swapBytes(page, pair - 8);
  }
}
