import { verdictBits } from '../../../core/ecc/verdict';
import { verdictsPerPage } from '../../../core/layout/layout';
import { splitRange } from '../../../core/volume';
import { scratch, type TaskContext } from './context';
import type { Slice } from './decode';

/**
 * The bits that correction changes, in ascending order. Each is one number, with its byte counted from the start of
 * the slice and bit 0 as the lowest: `byte * 16 + bit * 2 + the value that was read`.
 */
export function listFlips(slice: Slice, context: TaskContext): Uint32Array {
  const { range, shared } = slice;
  const reader = context.chip(slice).reader(shared.layout);
  const [{ pageBytes, decoder }, perPage] = [reader, verdictsPerPage(shared.layout)];
  const flips: number[] = [];
  for (const { firstPage, pageCount } of splitRange(range, decoder.batchPages)) {
    const [stored, written] = [scratch(pageCount * pageBytes), decoder.stage(pageCount)];
    reader.source.read(firstPage * pageBytes, stored);
    written.set(stored);
    const verdicts = reader.correct('repair', written, firstPage);
    const ahead = (firstPage - range.firstPage) * pageBytes;
    for (let page = 0; page < pageCount; page++) {
      if (!verdicts.subarray(page * perPage, (page + 1) * perPage).some(verdictBits)) continue;
      for (let at = page * pageBytes; at < (page + 1) * pageBytes; at++) {
        for (let changed = stored[at] ^ written[at], bit = 0; changed > 0; changed >>= 1, bit++) {
          if (changed & 1) flips.push((ahead + at) * 16 + bit * 2 + ((stored[at] >> bit) & 1));
        }
      }
    }
  }
  return Uint32Array.from(flips);
}
