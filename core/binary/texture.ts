/** What stored bytes look like, whatever their layout. */
import { popCount } from './bits';

/** Fill patterns repeat within this many bytes. */
const FILL_PERIOD = 16;
/** Even the most worn cells, or a clean marker, clear fewer of an erased page's bits. */
const BLANK_SHARE = 1 / 256;
/** A few of a controller's pages may be damaged in any one place. */
const USUAL_SHARE = 7 / 8;

/** Whether the bytes are erased, give or take some flips. */
export function looksBlank(bytes: Uint8Array): boolean {
  let allowed = 8 * bytes.length * BLANK_SHARE;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] !== 0xff && (allowed -= 8 - popCount(bytes[at])) < 0) return false;
  }
  return true;
}

/** Whether over an eighth of the bytes break any fill pattern, as neither flips nor a short header do. */
export function isIrregular(bytes: Uint8Array): boolean {
  let needed = bytes.length / 8;
  for (let at = FILL_PERIOD; at < bytes.length; at++) {
    if (bytes[at] !== bytes[at - FILL_PERIOD] && --needed < 0) return true;
  }
  return false;
}

/** Whether two runs differ by flips alone. Those are few and lie apart, where other data changes whole bytes. */
export function differByFlips(a: Uint8Array, b: Uint8Array): boolean {
  const mostBytes = a.length / 32;
  let [bytes, clusters] = [0, 0];
  for (let at = 0; at < a.length && bytes <= mostBytes; at++) {
    const difference = a[at] ^ b[at];
    if (difference !== 0) bytes++;
    if (difference & (difference - 1)) clusters++;
  }
  return bytes <= mostBytes && clusters <= 1 + bytes / 32;
}

/** Whether nearly all pages are FF at one of these offsets. Controllers leave some byte unused, and noise does not. */
export function shareBlankColumn(pages: readonly Uint8Array[], columns: Iterable<number>): boolean {
  for (const column of columns) {
    let exceptions = pages.length * (1 - USUAL_SHARE);
    if (pages.every((page) => page[column] === 0xff || --exceptions >= 0)) return true;
  }
  return false;
}
