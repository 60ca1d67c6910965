/** Lays probes out for the scanner in `assembly/`: the places that need a prefix sum, and the runs between them. */
import { Image, records } from '../../../ecc/plan/image';
import type { Range } from '../../../layout/model';
import { bitLength, intersect, subtract, union } from '../../../layout/ranges';
import { oobOf, pageBits, type Site } from '../../sample/site';
import { longestHole } from './join';
import type { Probe } from './probe';
import type { Window } from './windows';

/** As in assembly/program.ts. */
const KINDS = { wholeRun: 0, missingRun: 1, pairs: 2 };
const MASK_BITS = 9;
const EIGHT_BYTES = 256;

/** Roughly in nanoseconds. */
const COSTS = { try: 2500, eightBytes: 32, byte: 16, probe: 100, place: 4, run: 4, coincidence: 40 };

export interface Program {
  readonly image: Image;
  readonly address: number;
  /** The bit of the page at each place. */
  readonly bits: readonly number[];
  /** Of one try, in roughly nanoseconds. */
  readonly cost: number;
}

/** The bits at which a run may end, and those of them at which it may start. */
interface Stops {
  readonly ends: readonly number[];
  readonly canStart?: (bit: number) => boolean;
}

function openBits(site: Site): Range[] {
  // Parity may have too few bits in its first or last byte for that column to count as varying.
  const widened = site.free.map(({ start, end }) => ({ start: start - 8, end: end + 8 }));
  const main = { start: 0, end: oobOf(site).start };
  return subtract(intersect(union([...widened, main]), [{ start: 0, end: pageBits(site) }]), site.claimed);
}

/** Runs start on a byte, or where another codeword ends. */
function stopsIn({ window, grain, lastStart = window.end }: Window, open: readonly Range[]): Stops {
  const ranges = intersect(open, [window]);
  const ends: number[] = [];
  for (const { start, end } of ranges) {
    for (let bit = start; bit < end; bit = grain === 'bytes' ? (bit + 8) & ~7 : bit + 1) ends.push(bit);
    ends.push(end);
  }
  const edges = new Set(ranges.map(({ start }) => start));
  return {
    ends,
    canStart: (bit) => bit <= lastStart && (grain === 'bits' || bit % 8 === 0 || edges.has(bit)),
  };
}

function stopsOf(probe: Probe, open: readonly Range[]): Stops {
  if ('window' in probe) return stopsIn(probe, open);
  const ends = new Set<number>();
  for (const { start, end } of [...probe.spares, ...probe.parities]) ends.add(start).add(end);
  return { ends: [...ends] };
}

/** Walks over the spans, eight bytes at a time where no stop lies between. */
function stepsThrough(spans: readonly Range[], isStop: Uint8Array) {
  const steps: number[] = [];
  const bits: number[] = [];
  const add = (from: number, mask: number, to: number) => {
    steps.push(((from >> 3) << MASK_BITS) | mask);
    bits.push(to);
  };
  for (const { start, end } of spans) {
    add(start, 0, start);
    for (let from = start, stop = start; from < end; from = bits[bits.length - 1]) {
      while (stop <= from || (stop < end && !isStop[stop])) stop++;
      const to = Math.min(stop, (from + 8) & ~7);
      if (from % 8 === 0 && from + 64 <= stop) add(from, EIGHT_BYTES, from + 64);
      else add(from, (0xff >> (from & 7)) & ~(0xff >> (to - (from & ~7))), to);
    }
  }
  return { steps, bits };
}

function costOf(probe: Probe, { ends, canStart }: Stops, order: number): number {
  const [left, right] =
    'window' in probe
      ? [canStart ? ends.filter(canStart).length : 0, ends.length / 2]
      : [probe.spares.length, probe.parities.length];
  const runs = 'window' in probe ? 0 : left + right;
  const coincidences = (('window' in probe ? Math.min(order, left) : left) * right) / order;
  return COSTS.probe + COSTS.place * ends.length + COSTS.run * runs + COSTS.coincidence * coincidences;
}

/** `order` is that of the field, and `origin` the address that the program will have. */
export function compile(site: Site, probes: readonly Probe[], order: number, origin: number): Program {
  const open = openBits(site);
  const stops = probes.map((probe) => stopsOf(probe, open));
  const isStop = new Uint8Array(pageBits(site) + 1);
  for (const { ends } of stops) for (const bit of ends) isStop[bit] = 1;
  const pieces = probes.flatMap(({ part }) => part);
  for (const { start, end } of pieces) isStop[start] = isStop[end] = 1;
  const searched = probes.flatMap((probe) =>
    'window' in probe ? intersect(open, [probe.window]) : union([...probe.spares, ...probe.parities]),
  );
  const { steps, bits } = stepsThrough(union([...pieces, ...searched]), isStop);
  const placeOf = new Int32Array(isStop.length);
  bits.forEach((bit, place) => (placeOf[bit] = place));

  const image = new Image(origin);
  const list = (words: readonly number[]) => image.addList(Int32Array.from(words));
  const runList = (runs: readonly Range[]) => {
    const words = new Int32Array(2 * runs.length);
    runs.forEach(({ start, end }, i) => ((words[2 * i] = placeOf[start]), (words[2 * i + 1] = placeOf[end])));
    return image.addList(words);
  };
  const probeWords = probes.flatMap((probe, number) => {
    const { ends, canStart } = stops[number];
    const isPairs = !('window' in probe);
    return [
      isPairs ? KINDS.pairs : probe.part.length > 0 ? KINDS.missingRun : KINDS.wholeRun,
      number,
      longestHole(site, probe.part),
      bitLength(probe.part),
      ...list(probe.part.flatMap(({ start, end, zero }) => [placeOf[start], placeOf[end], zero])),
      ...list(ends.map((bit) => (canStart ? 2 * placeOf[bit] + Number(canStart(bit)) : placeOf[bit]))),
      ...runList(isPairs ? probe.spares : []),
      ...runList(isPairs ? probe.parities : []),
    ];
  });

  const room = (words: number) => image.add(new Int32Array(words));
  const [[stepsStart, stepsEnd], [probesStart, probesEnd]] = [list(steps), list(probeWords)];
  const address = image.add(
    records({
      stepsStart,
      stepsEnd,
      bits: list(bits)[0],
      probesStart,
      probesEnd,
      sums: room(2 * steps.length),
      logs: room(steps.length),
      projections: room(steps.length),
      chain: room(Math.max(0, ...probes.map((probe) => ('spares' in probe ? probe.spares.length : 0)))),
    }),
  );
  const summing = steps.reduce((sum, step) => sum + (step & EIGHT_BYTES ? COSTS.eightBytes : COSTS.byte), 0);
  const probing = probes.reduce((sum, probe, i) => sum + costOf(probe, stops[i], order), 0);
  return { image, address, bits, cost: COSTS.try + summing + probing };
}
