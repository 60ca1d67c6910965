/** Which bits of a raw page make which bytes of its output. It works on any layout, however wrong. */
import { outputParts, rawPageSize } from './layout';
import type { Layout, Range } from './model';

/** Bits of the raw page, as they lie before any swap, and the bit of the output at which they land. */
export interface OutputMove extends Range {
  readonly to: number;
}

export interface OutputMap {
  /** In the order of the output. */
  readonly moves: readonly OutputMove[];
  /** For each raw byte, its first offset in the output, or -1. */
  readonly outputOfByte: Int32Array;
  /** For each output byte, the raw byte that it starts in, or -1 for a constant. */
  readonly byteOfOutput: Int32Array;
}

const maps = new WeakMap<Layout, OutputMap>();

export function outputMap(layout: Layout): OutputMap {
  const map = maps.get(layout) ?? mapOutput(layout);
  maps.set(layout, map);
  return map;
}

function mapOutput(layout: Layout): OutputMap {
  const size = rawPageSize(layout.geometry);
  const storedAt = new Int32Array(size).map((_, offset) => offset);
  for (const [a, b] of layout.swaps) {
    if (a < size && b < size) [storedAt[a], storedAt[b]] = [storedAt[b], storedAt[a]];
  }

  const moves: { start: number; end: number; to: number }[] = [];
  const outputOfByte = new Int32Array(size).fill(-1);
  const sources: number[] = [];
  let to = 0;
  for (const part of outputParts(layout)) {
    if (typeof part === 'number') {
      to += part * 8;
      while (sources.length * 8 < to) sources.push(-1);
      continue;
    }
    const end = Math.min(part.end, size * 8);
    for (let bit = Math.max(0, part.start); bit < end;) {
      const byte = storedAt[bit >> 3];
      const start = byte * 8 + (bit & 7);
      const taken = Math.min(end - bit, 8 - (bit & 7));
      const last = moves.at(-1);
      if (last?.end === start && last.to + last.end - last.start === to) last.end += taken;
      else moves.push({ start, end: start + taken, to });
      if (outputOfByte[byte] < 0) outputOfByte[byte] = to >> 3;
      to += taken;
      bit += taken;
      if (sources.length * 8 < to) sources.push(byte);
    }
  }
  return { moves, outputOfByte, byteOfOutput: Int32Array.from(sources) };
}
