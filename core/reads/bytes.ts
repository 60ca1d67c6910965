/** Failed reads that show in the values of bytes, wherever pages begin. Each check ends at the first sign of health. */
import { isFilledWith } from '../binary/bytes';
import { looksBlank } from '../binary/texture';
import { finding, type Finding } from '../findings';
import type { ByteSource } from '../source';
import { SAMPLED_WINDOWS, WINDOW_BYTES, windowsOf } from './windows';

const LINES = [0, 1, 2, 3, 4, 5, 6, 7];
/** With more, the few values that are left say nothing. */
const MOST_DEAD_LINES = 4;
/** Of the values that the live lines can spell. Text, whose top bit is always 0, shows fewer. */
const LEAST_VARIETY = 0.9;
const MOSTLY = 0.9;

/** It tries a sample first, and reads on to the end only while the test holds. */
function holdsThroughout(source: ByteSource, test: (window: Uint8Array) => boolean): boolean {
  for (const window of windowsOf(source)) if (!test(window)) return false;
  const buffer = new Uint8Array(SAMPLED_WINDOWS * WINDOW_BYTES);
  for (let offset = 0; offset < source.size; offset += buffer.length) {
    const chunk = buffer.subarray(0, source.size - offset);
    source.read(offset, chunk);
    for (let at = 0; at < chunk.length; at += WINDOW_BYTES) {
      if (!test(chunk.subarray(at, at + WINDOW_BYTES))) return false;
    }
  }
  return true;
}

export function emptyRead(source: ByteSource): Finding | undefined {
  if (holdsThroughout(source, looksBlank)) return finding('blank-read', {});
  return holdsThroughout(source, (window) => isFilledWith(window, 0))
    ? finding('zero-read', { percent: 100 })
    : undefined;
}

/** A sparse image is mostly zeros too, but its other bytes lie together. Those of a poor contact are scattered. */
export function zeroRead(source: ByteSource): Finding | undefined {
  const budget = (1 - MOSTLY) * Math.min(source.size, SAMPLED_WINDOWS * WINDOW_BYTES);
  let [bytes, others, lone, windows, untouched] = [0, 0, 0, 0, 0];
  for (const window of windowsOf(source)) {
    const before = others;
    for (let at = 0; at < window.length; at++) {
      if (window[at] === 0) continue;
      others++;
      if (!window[at - 1] && !window[at + 1]) lone++;
    }
    if (others > budget) return undefined;
    bytes += window.length;
    windows++;
    if (others === before) untouched++;
  }
  const isScattered = 2 * lone > others && 2 * untouched < windows;
  return isScattered ? finding('zero-read', { percent: Math.floor(100 * (1 - others / bytes)) }) : undefined;
}

/** The lines that are stuck or tied to a lower one, given all the values that they spelled. */
function deadLines(values: readonly number[], firstLine: number) {
  const always = (test: (value: number) => number) => values.every((value) => test(value) & 1);
  const high = LINES.filter((line) => always((value) => value >> line));
  const low = LINES.filter((line) => always((value) => ~value >> line));
  const live = LINES.filter((line) => !high.includes(line) && !low.includes(line));
  const bridged = live.flatMap((line) => {
    const other = live.find(
      (lower) => lower < line && always((value) => ~((value >> line) ^ (value >> lower))),
    );
    return other === undefined ? [] : [[other, line]];
  });
  const dead = high.length + low.length + bridged.length;
  const isTelling = dead <= MOST_DEAD_LINES && values.length >= LEAST_VARIETY * 2 ** (8 - dead);
  const named = (lines: number[]) => (isTelling ? lines.map((line) => firstLine + line) : []);
  return { high: named(high), low: named(low), bridged: isTelling ? bridged.map(named) : [] };
}

/** Data lines without contact, or shorted. On a 16-bit bus, lines 8 to 15 carry the odd bytes. */
export function stuckLines(source: ByteSource): Finding | undefined {
  const seen = [new Set<number>(), new Set<number>()];
  for (const window of windowsOf(source)) {
    for (let at = 0; at < window.length; at++) seen[at & 1].add(window[at]);
    if (seen.every(({ size }) => size > 128)) return undefined;
  }
  const narrow = deadLines([...new Set([...seen[0], ...seen[1]])], 0);
  const [even, odd] = seen.map((values, lane) => deadLines([...values], 8 * lane));
  const wide = {
    high: [...even.high, ...odd.high],
    low: [...even.low, ...odd.low],
    bridged: [...even.bridged, ...odd.bridged],
  };
  const found = [narrow, wide].find((lines) => Object.values(lines).some(({ length }) => length > 0));
  return found && finding('stuck-lines', found);
}
