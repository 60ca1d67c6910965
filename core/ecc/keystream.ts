import { keyPeriod } from '../layout/layout';
import type { LfsrKey, Scrambler } from '../layout/model';
import { memoize } from '../memoize';
import { popCount, reorderTable } from '../binary/bits';

const lfsrBytes = memoize(
  1024,
  (key: LfsrKey, seed: number, length: number) =>
    [key.width, key.taps, key.warmUp, key.stepsPerByte, key.reverseBits, seed, length].join(),
  ({ width, taps, warmUp, stepsPerByte, reverseBits }, seed, length) => {
    const table = reorderTable('msb', reverseBits ? 'lsb' : 'msb');
    let state = seed;
    const advance = (steps: number): void => {
      for (let i = 0; i < steps; i++) state = (state >>> 1) | ((popCount(state & taps) & 1) << (width - 1));
    };
    advance(warmUp);
    const bytes = new Uint8Array(length);
    for (let i = 0; i < length; i++) {
      bytes[i] = table[state & 0xff];
      advance(stepsPerByte);
    }
    return bytes;
  },
);

function keyRow({ key }: Scrambler, row: number, length: number): Uint8Array {
  if (key.kind === 'lfsr') return lfsrBytes(key, key.seeds[row], length);
  const bytes = new Uint8Array(length);
  const source = key.bytes.subarray(row * key.rowLength, (row + 1) * key.rowLength);
  for (let at = 0; at < length; at += key.rowLength) bytes.set(source.subarray(0, length - at), at);
  return bytes;
}

/** What the scrambler XORs onto each raw page of one period, page after page. */
export function keyPages(scrambler: Scrambler, rawPageSize: number): Uint8Array {
  const streamBytes = scrambler.streams.map((stream) =>
    stream.reduce((sum, { start, end }) => sum + (end - start) / 8, 0),
  );
  const pages = new Uint8Array(keyPeriod(scrambler) * rawPageSize);
  for (let row = 0; row < keyPeriod(scrambler); row++) {
    const key = keyRow(scrambler, row, Math.max(0, ...streamBytes));
    const page = pages.subarray(row * rawPageSize, (row + 1) * rawPageSize);
    for (const stream of scrambler.streams) {
      let used = 0;
      for (const { start, end } of stream) {
        page.set(key.subarray(used, used + (end - start) / 8), start / 8);
        used += (end - start) / 8;
      }
    }
    for (const { start, end } of scrambler.exempt) page.fill(0, start / 8, end / 8);
  }
  return pages;
}
