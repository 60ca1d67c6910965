/** A terminal's log of a command that prints pages as hex. */
import { CaptureParser, isCapture } from '../../../../core/capture/parser';
import { InputError } from '../../../../core/errors';
import type { FileNode } from '../../../../core/input';
import { placePages } from '../../../../core/input/steps/place';
import { countOf } from '../../../../core/figures';
import { fileChunks, fileHead } from '../chunks';
import { COMMON_RAW_PAGES } from './page-sizes';
import type { UnpackContext, Unpacked, Unpacker } from './unpacker';

const GLANCE_BYTES = 16 * 1024;
/** Room for a boot log before the first page. */
const SEARCHED_BYTES = 1024 * 1024;
const MAX_BINARY_SHARE = 0.25;

function isCaptureFile(file: FileNode): boolean {
  const glance = fileHead(file, GLANCE_BYTES);
  if (glance.filter(isBinary).length > glance.length * MAX_BINARY_SHARE || hasSpareBytes(glance, file.size))
    return false;
  return isCapture(glance) || isCapture(fileHead(file, SEARCHED_BYTES));
}

function isBinary(byte: number): boolean {
  return byte >= 0x7f;
}

/** A raw dump of a chip that stores a capture is mostly text too, but each of its pages ends in binary. */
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

async function parseCapture(file: FileNode, context: UnpackContext): Promise<Unpacked> {
  const into = context.temporaryFor(file);
  const pages: Uint8Array[] = [];
  const parser = new CaptureParser((page) => pages.push(page), context.given.pageSize);

  function parse<T>(step: () => T): T {
    let result: T;
    try {
      result = step();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`Cannot read the text capture ${file.name}: ${error.message}.`, { cause: error });
    }
    into.append(Buffer.concat(pages.splice(0)));
    return result;
  }

  for await (const chunk of fileChunks(file, context)) parse(() => parser.write(chunk));
  const { index, summary, findings } = parse(() => parser.finish());
  for (const found of findings) context.report(found);
  const told = { pageSize: index.pageSize, oobSize: index.oobSize };
  return { plan: placePages(into.finish(), index), facts: { capture: summary }, told };
}

export const capture: Unpacker = {
  unpack: async (file, context) =>
    context.holdsPages && isCaptureFile(file) ? parseCapture(file, context) : undefined,
  describe: ({ capture }) =>
    capture && `a ${capture.format} text capture that lacks ${countOf(capture.missingBytes, 'byte')}`,
};
