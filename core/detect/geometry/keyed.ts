/** Under a scrambler a page has few edges, or has those of the key. The key itself then shows its size. */
import { xorInto } from '../../binary/bits';
import { keyPages } from '../../ecc/keystream';
import { keyPeriod, rawPageSize } from '../../layout/layout';
import { commonestValues } from '../sample/survey';
import { BLOCK_STRIDE, type SamplePage } from '../evidence';
import { OPENING_BYTES, overOpening, type KnownKey } from '../scrambling/known';
import { looksPlain } from '../scrambling/texture';
import { withWordsSwapped, WORD_SWAPS } from './frame';
import type { PageShape } from './sizes';
import { hasContent, spread, type Window } from '../sample/windows';

export interface Folding {
  readonly shape: PageShape;
  readonly skip: number;
  readonly swap?: 16 | 32;
}

const MOST_ROWS = 64;
const LEAST_ROWS = 12;
/** Noise never turns plain by chance, but a key may match a shifted copy of itself once. */
const LEAST_TURNED_PLAIN = 2;
const STEADY_SHARE = 0.85;
const CHUNK = 1024;
const MOST_CHUNKS = 160;
/** Of a scrambled dump's chunks. Boot blocks may be plain, and a chunk may reach into an erased page. */
const OPAQUE_SHARE = 0.8;

/** Some of the dump's content, if nearly all of it looks random. */
export function opaqueChunks(windows: readonly Window[]): Uint8Array[] {
  const chunks = windows.flatMap(({ bytes }) =>
    Array.from({ length: bytes.length / CHUNK }, (_, i) => bytes.subarray(i * CHUNK, (i + 1) * CHUNK)),
  );
  const written = spread(chunks.filter(hasContent), MOST_CHUNKS);
  const opaque = written.filter((bytes) => !looksPlain([{ index: 0, bytes }], CHUNK));
  return opaque.length > OPAQUE_SHARE * written.length ? opaque : [];
}

/** The first `length` bytes of some written rows, when the dump is folded at `size` from `skip` on. */
function foldedRows(windows: readonly Window[], size: number, skip: number, length: number): SamplePage[] {
  const rows: SamplePage[] = [];
  for (const { offset, bytes } of windows) {
    for (let index = Math.max(0, Math.ceil((offset - skip) / size)); rows.length < MOST_ROWS; index++) {
      const start = skip + index * size - offset;
      if (start + length > bytes.length) break;
      const row = bytes.subarray(start, start + length);
      if (hasContent(row.subarray(0, OPENING_BYTES))) rows.push({ index, bytes: row });
    }
  }
  return rows;
}

/** The folding under which a known key, with a row for each page, turns the most pages plain. */
export function foldingByKnownKey(
  windows: readonly Window[],
  foldings: readonly Folding[],
  keys: readonly KnownKey[],
): Folding | undefined {
  const openings = keys
    .map(({ key }) => overOpening(key))
    .filter((scrambler) => keyPeriod(scrambler) > 1)
    .map((scrambler) => ({ period: keyPeriod(scrambler), rows: keyPages(scrambler, OPENING_BYTES) }));
  if (openings.length === 0) return undefined;
  const plain = new Uint8Array(OPENING_BYTES);
  const counts = foldings.map(({ shape, skip }) => {
    // The key's first row comes back at the same places under halves and doubles of the page.
    const pages = foldedRows(windows, rawPageSize(shape), skip, OPENING_BYTES).filter(
      ({ index }) => index % BLOCK_STRIDE,
    );
    const turnedPlain = ({ period, rows }: (typeof openings)[number]) =>
      pages.filter(({ index, bytes }) => {
        plain.set(bytes);
        xorInto(plain, rows.subarray((index % period) * OPENING_BYTES));
        return looksPlain([{ index, bytes: plain }], OPENING_BYTES);
      }).length;
    return Math.max(0, ...openings.map(turnedPlain));
  });
  return foldings[counts.indexOf(Math.max(LEAST_TURNED_PLAIN, ...counts))];
}

/** Like `foldingByKnownKey`, for a dump whose reader has swapped the bytes of each word. */
export function swappedFoldingByKnownKey(
  windows: readonly Window[],
  foldings: readonly Folding[],
  keys: readonly KnownKey[],
): Folding | undefined {
  for (const swap of WORD_SWAPS) {
    const swapped = windows.map(({ offset, bytes }) => ({ offset, bytes: withWordsSwapped(bytes, swap) }));
    const inWords = foldings.filter(({ shape, skip }) => (rawPageSize(shape) | skip) % (swap / 8) === 0);
    const folding = foldingByKnownKey(swapped, inWords, keys);
    if (folding) return { ...folding, swap };
  }
  return undefined;
}

/**
 * Into how many pages a folding's row divides, if a key with a few rows has passed them off as one. Their unused
 * bytes are then steady in the same places, but with other values.
 */
export function keyedPagesPerRow(windows: readonly Window[], { shape, skip }: Folding): number {
  const size = rawPageSize(shape);
  for (const period of [size, 2 * size, 4 * size]) {
    const rows = foldedRows(windows, period, skip, period).map(({ bytes }) => bytes);
    if (rows.length < LEAST_ROWS) break;
    const { usual, agreeing } = commonestValues(rows, period);
    const isSteady = (column: number, share = STEADY_SHARE) =>
      agreeing[column % period] >= share * rows.length;
    const steady = [...usual.keys()].filter((column) => isSteady(column));
    if (steady.length < 4 || steady.length > period / 4) continue;
    const isShare = (holds: (column: number) => boolean) =>
      steady.filter(holds).length >= 0.9 * steady.length;
    const parts = [8, 4, 2].find((count) => {
      const stride = size / count;
      return (
        Number.isInteger(stride) &&
        shape.pageSize / count >= 2048 &&
        isShare((column) => isSteady(column + stride, STEADY_SHARE - 0.1)) &&
        isShare((column) => usual[column] !== usual[(column + stride) % period])
      );
    });
    if (parts) return parts;
  }
  return 1;
}
