/** The written pages of a batch, for the codeword in hand, and where their verdicts go. */
import { MAX_BATCH_PAGES } from './plan';
import { get, set } from './words';

const PAGES = memory.data(4 * MAX_BATCH_PAGES, 16);
const VERDICTS = memory.data(4 * MAX_BATCH_PAGES, 16);

export let writtenCount = 0;

export function clearWritten(): void {
  writtenCount = 0;
}

export function addWritten(page: usize, verdict: usize): void {
  set(VERDICTS, writtenCount, verdict as i32);
  set(PAGES, writtenCount++, page as i32);
}

export function writtenPage(index: i32): usize {
  return get(PAGES, index) as usize;
}

export function setVerdict(index: i32, verdict: i32): void {
  store<u16>(get(VERDICTS, index) as usize, verdict);
}

export function verdictOf(index: i32): i32 {
  return load<u16>(get(VERDICTS, index) as usize);
}
