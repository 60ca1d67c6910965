import { verdictKind } from '../../../core/ecc/verdict';
import { verdictsPerPage } from '../../../core/layout/layout';
import type { Piece } from '../../../core/order/sequence';
import { type CodewordPosition, overlap, runVolume, type Volume } from '../../../core/volume';
import type { CodewordQuery, DataPosition, Direction, SearchQuery } from '../../../core/results/pages';
import { scratch, type TaskContext } from './context';
import type { Slice } from './decode';

const LOWER_CASE = new Uint8Array(256).map((_, byte) => (byte >= 0x41 && byte <= 0x5a ? byte + 0x20 : byte));

/** The items `[start, end)` of a slice's `count` that lie beyond `from`, which may be outside the slice. */
function beyond(from: number, direction: Direction, count: number): [start: number, end: number] {
  const clamp = (index: number) => Math.min(count, Math.max(0, index));
  return direction === 'forward' ? [clamp(from + 1), count] : [0, clamp(from)];
}

/** A position in a run of pages. One past either end of its page stays beside that page. */
function indexIn(firstPage: number, perPage: number, page: number, item: number): number {
  return (page - firstPage) * perPage + Math.min(perPage, Math.max(-1, item));
}

export function findCodeword(
  { dump, shared, range, query }: Slice & { query: CodewordQuery },
  context: TaskContext,
): CodewordPosition | null {
  const perPage = verdictsPerPage(shared.layout);
  let found: CodewordPosition | null = null;
  for (const { firstPage, verdicts } of context.chip({ dump, shared }).reader(shared.layout).batches(range)) {
    const from = indexIn(firstPage, perPage, query.from.page, query.from.codeword);
    const [start, end] = beyond(from, query.direction, verdicts.length);
    for (let i = start; i < end; i++) {
      if (verdictKind(verdicts[i]) !== query.kind) continue;
      found = { page: firstPage + Math.floor(i / perPage), codeword: i % perPage };
      if (query.direction === 'forward') return found;
    }
  }
  return found;
}

export function findPattern(
  { dump, shared, query, pieces }: Omit<Slice, 'range'> & { query: SearchQuery; pieces: Piece[] },
  context: TaskContext,
): DataPosition | null {
  const volume = context.chip({ dump, shared }).volume(shared.layout);
  for (const piece of query.direction === 'forward' ? pieces : pieces.toReversed()) {
    const hit = matchIn(volume, piece, query);
    if (hit) return hit;
  }
  return null;
}

/** Finds a match that starts in `range`. It may run on over the pages that follow. */
function matchIn(volume: Volume, { range, following }: Piece, query: SearchQuery): DataPosition | null {
  const perPage = volume.pageSize;
  const overhang = query.pattern.length - 1;
  const runs = [range, ...following].map((pages) => {
    const { firstPage, pageCount } = overlap(pages, { firstPage: 0, pageCount: volume.size / perPage });
    return { kind: 'copied', offset: firstPage * perPage, length: pageCount * perPage } as const;
  });
  const joined = runVolume(volume, runs);
  const data = scratch(joined.size);
  joined.read(0, data);

  const from = indexIn(range.firstPage, perPage, query.from.page, query.from.offset);
  const [start, end] = beyond(from, query.direction, range.pageCount * perPage);
  const haystack = Buffer.from(data.buffer, data.byteOffset, data.length).subarray(start, end + overhang);
  const needle = query.pattern.slice();
  if (query.ignoreCase) [haystack, needle].forEach(toLowerCase);
  const index = query.direction === 'forward' ? haystack.indexOf(needle) : haystack.lastIndexOf(needle);
  if (index < 0) return null;
  return { page: range.firstPage + Math.floor((start + index) / perPage), offset: (start + index) % perPage };
}

function toLowerCase(bytes: Uint8Array): void {
  for (let i = 0; i < bytes.length; i++) bytes[i] = LOWER_CASE[bytes[i]];
}
