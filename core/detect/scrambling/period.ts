import type { ByteSource } from '../../source';
import type { SamplePage } from '../evidence';
import { hasContent } from '../sample/windows';
import type { Stretch } from '../solution';

export const KEY_PERIODS = [
  1, 2, 3, 4, 5, 6, 7, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 1024,
];
const MOST_BYTES = 48 * 2 ** 20;
const MOST_PAGES = 6144;
/** A run of written pages ends after this many erased ones. */
const PATIENCE = 8;
const COMPARED_BYTES = 512;
const LEAST_PAIRS = 8;
/** Pages that are equal but for flips, and a block or more apart, may be copies of a file. They show no key. */
const COPY = { share: 0.9, distance: 32 };
/** How much more often than by chance two pages under one key must have the same byte. */
const LEAST_EXCESS = 0.008;

/** Many written pages around some known ones, in order. Unlike in a sample, repeated pages stay in. */
export function writtenRuns(
  source: ByteSource,
  seeds: readonly SamplePage[],
  { firstPage: first, pageCount }: Stretch,
): SamplePage[] {
  const size = seeds[0].bytes.length;
  const end = Math.min(first + pageCount, Math.floor(source.size / size));
  const most = Math.min(MOST_PAGES, MOST_BYTES / size);
  const visited = new Set<number>();
  const pages: SamplePage[] = [];
  for (const seed of seeds) {
    for (const direction of [1, -1]) {
      for (
        let index = seed.index + Math.min(0, direction), misses = 0;
        misses < PATIENCE;
        index += direction
      ) {
        if (index < first || index >= end || visited.has(index) || pages.length >= most) break;
        visited.add(index);
        const bytes = new Uint8Array(size);
        source.read(index * size, bytes);
        misses = hasContent(bytes) ? 0 : misses + 1;
        if (misses === 0) pages.push({ index, bytes });
      }
    }
  }
  return pages.sort((a, b) => a.index - b.index);
}

export function rowsOf(pages: readonly SamplePage[], period: number): SamplePage[][] {
  const rows = Array.from({ length: period }, (): SamplePage[] => []);
  for (const page of pages) rows[page.index % period].push(page);
  return rows;
}

/** After how many pages the key repeats. Pages under the same key agree wherever their data does. */
export function findKeyPeriod(pages: readonly SamplePage[], mainBytes: number): number | undefined {
  const stride = Math.max(1, Math.floor(mainBytes / COMPARED_BYTES)) | 1;
  const measures = KEY_PERIODS.map((period) => {
    let [pairs, same, compared] = [0, 0, 0];
    for (const row of rowsOf(pages, period)) {
      // Few pages are compared in more pairs.
      const reach = pages.length < 256 ? 8 : 1;
      for (let i = 1; i < row.length; i++) {
        for (let j = Math.max(0, i - reach); j < i; j++, pairs++) {
          const [a, b] = [row[i].bytes, row[j].bytes];
          let [equal, count] = [0, 0];
          for (let at = 0; at < mainBytes; at += stride, count++) if (a[at] === b[at]) equal++;
          const isCopy = equal >= COPY.share * count && row[i].index - row[j].index >= COPY.distance;
          same += isCopy ? count / 256 : equal;
          compared += count;
        }
      }
    }
    return { pairs, excess: pairs < LEAST_PAIRS ? 0 : same / compared - 1 / 256 };
  });
  // A long period has few pairs, which may agree well by luck.
  const surest = Math.max(...measures.map(({ pairs, excess }) => excess * (1 - 2 / Math.sqrt(pairs + 1))));
  const bar = Math.max(LEAST_EXCESS, 0.7 * surest);
  return KEY_PERIODS.find((_, i) => measures[i].excess >= bar);
}
