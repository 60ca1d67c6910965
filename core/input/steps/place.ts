/**
 * Puts pages that arrived in any order, some of them never, at their addresses. The reader of a text capture
 * makes this node, so it has no settings.
 */
import { firstIndexWhere, gapsWithin } from '../gaps';
import type { FileRun, Gap, PageSizes, SourcePlan, StepNode } from '../plan';
import { defineStep } from '../step';

/** `count` consecutive pages of the dump from `page` on, which the store holds from its page `stored` on. */
export interface PageRun {
  readonly page: number;
  readonly stored: number;
  readonly count: number;
}

/** Where the pages of a store belong. A page in no run is missing. */
export interface PageIndex extends PageSizes {
  readonly pageCount: number;
  /** In ascending order of `page`. */
  readonly runs: readonly PageRun[];
  /** Missing pages, and what the stored ones lack. */
  readonly gaps: readonly Gap[];
}

interface PlaceNode extends StepNode {
  readonly index: PageIndex;
}

const FILLER = new TextEncoder().encode('<MISSING BYTES!>');
/** Spare bytes where controllers keep the bad-block marker. */
const MARKER_BYTES = [0, 1, 5];

/**
 * What stands in for the missing bytes of a raw page. FF would pass as erased and 00 as a valid codeword, so it
 * is text, which shows in any hex view. Markers are FF, or skipping bad blocks would shift what follows.
 */
export function fillerPage(pageSize: number, oobSize: number): Uint8Array {
  const page = new Uint8Array(pageSize + oobSize).map((_, offset) => FILLER[offset % FILLER.length]);
  for (const offset of MARKER_BYTES) page.fill(0xff, pageSize + offset, pageSize + offset + 1);
  return page;
}

export function placePages(store: SourcePlan, index: PageIndex): PlaceNode {
  const size = index.pageCount * (index.pageSize + index.oobSize);
  return { kind: 'place', size, inputs: [store], incomplete: index.gaps.length > 0, index };
}

/** Cuts a range at the ends of runs and of missing pages. `stored` is where the store holds a piece, if it does. */
function* piecesOf({ pageSize, oobSize, runs }: PageIndex, offset: number, length: number) {
  const pageBytes = pageSize + oobSize;
  for (let done = 0; done < length;) {
    const page = Math.floor((offset + done) / pageBytes);
    const column = (offset + done) % pageBytes;
    const run = runs.at(firstIndexWhere(runs, (run) => run.page + run.count > page));
    const present = run !== undefined && run.page <= page;
    const count = Math.min(length - done, (present ? run.page + run.count - page : 1) * pageBytes - column);
    const stored = present ? (run.stored + page - run.page) * pageBytes + column : undefined;
    yield { done, count, column, stored };
    done += count;
  }
}

export const place = defineStep({
  kind: 'place',
  settings: {},

  reader({ index }: PlaceNode, [store]) {
    const filler = fillerPage(index.pageSize, index.oobSize);
    return (offset, into) => {
      for (const { done, count, column, stored } of piecesOf(index, offset, into.length)) {
        if (stored === undefined) into.set(filler.subarray(column, column + count), done);
        else store.read(stored, into.subarray(done, done + count));
      }
    };
  },

  origin:
    ({ index }: PlaceNode, [store]) =>
    (offset, length) => {
      const runs: FileRun[] = [];
      let at = 0;
      for (const gap of [
        ...gapsWithin(index.gaps, offset, offset + length),
        { start: length, end: length },
      ]) {
        for (const { count, stored } of piecesOf(index, offset + at, gap.start - at))
          runs.push(
            ...(stored === undefined ? [{ kind: 'lost', length: count } as const] : store(stored, count)),
          );
        if (gap.end > gap.start) runs.push({ kind: 'lost', length: gap.end - gap.start });
        at = gap.end;
      }
      return runs;
    },
});
