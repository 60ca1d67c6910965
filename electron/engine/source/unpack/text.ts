/** What the readers of text share. */
import { InputError } from '../../../../core/errors';
import type { FileNode } from '../../../../core/input';
import { fileHead } from '../chunks';
import { COMMON_RAW_PAGES } from './page-sizes';

const GLANCE_BYTES = 16 * 1024;
/** Room for a boot log before the first row. */
const SEARCHED_BYTES = 1024 * 1024;
const MAX_BINARY_SHARE = 0.25;
/** Half of UTF-16 is NULs. */
const LEAST_TEXT_SHARE = 0.25;

const isBinary = (byte: number) => byte >= 0x7f;

/** The start of a file that may be text. */
export function textHead(file: FileNode): Uint8Array | undefined {
  const glance = fileHead(file, GLANCE_BYTES);
  let [binary, printable] = [0, 0];
  for (let at = 0; at < glance.length && binary <= glance.length * MAX_BINARY_SHARE; at++) {
    if (isBinary(glance[at])) binary++;
    else if (glance[at] >= 0x20) printable++;
  }
  const mayBeText =
    binary <= glance.length * MAX_BINARY_SHARE && printable >= glance.length * LEAST_TEXT_SHARE;
  return mayBeText && !hasSpareBytes(glance, file.size) ? fileHead(file, SEARCHED_BYTES) : undefined;
}

/** A raw dump of a chip that stores such a text is mostly text too, but each of its pages ends in binary. */
function hasSpareBytes(head: Uint8Array, fileSize: number): boolean {
  return COMMON_RAW_PAGES.some((pageBytes) => {
    const ends = Array.from(
      { length: Math.floor(head.length / pageBytes) },
      (_, page) => (page + 1) * pageBytes,
    );
    return (
      fileSize % pageBytes === 0 &&
      ends.length > 0 &&
      ends.every((end) => head.subarray(end - 16, end).some(isBinary))
    );
  });
}

/** A parser's messages leave out what it was reading. */
export function explaining<T>(what: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`Cannot read ${what}: ${error.message}.`, { cause: error });
  }
}
