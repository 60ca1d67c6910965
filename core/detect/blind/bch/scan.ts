/**
 * Finds a codeword, given one root β of its generator.
 *
 * The XOR of two pages cancels masks, inversion and constant bytes, and leaves a plain codeword, whose
 * polynomial is zero at β. A probe names up to two parts of a codeword, and a window for the one run that is
 * still missing. Over several differences each part has a vector of values, and the run's vector must be a
 * combination of those. So weights λ that cancel the parts also cancel the run: Q[i] = Σ λⱼ·Pⱼ[i] has the same
 * value at the run's start and at its end. One pass that looks for repeats of Q thus tries every position,
 * length and order at once. A repeat then gives the shifts between the parts, which must join them up but for
 * a few constant bytes, and further pages must agree.
 */
import type { Range } from '../../../layout/model';
import { bitLength, intersect, subtract, union } from '../../../layout/ranges';
import { oobOf, overheadOf, pageBits, type Site } from '../site';
import { joinParts } from './join';
import { Places } from './places';
import type { Probe } from './probe';
import type { Root } from './root';
import { PrefixSums, type Match, type Word } from './word';

/** The reference, three pages to search on, and those that confirm. */
export const PAGES_PER_TRY = 14;
/** If none of this many further pages agrees, a repeat was chance. */
const PATIENCE = 4;
/** Repeating content passes for a codeword at every root, and must not hold the search up. */
const MOST_CONFIRMATIONS = 400;
const SHORTEST_WHOLE_RUN = 8 * 64;
/** In bytes. Some controllers pad a message with bytes that they do not store. */
const LONGEST_HOLE = 96;
const UNSTORED_PADDING = 24;

interface Pass extends Probe {
  readonly places: Places;
  readonly from: number;
  readonly to: number;
  /** The index of the first place at which the run may no longer start. */
  readonly startsTo: number;
  readonly partBits: number;
  /** The most constant bits between two parts. */
  readonly longestHole: number;
}

/** For each value of Q, the latest place that had it. Each pass counts its places from a new `epoch` on. */
const latest = new Int32Array(1 << 16);
let epoch = 1;

function nextEpoch(length: number): number {
  if (epoch > 2 ** 29) {
    latest.fill(0);
    epoch = 1;
  }
  return (epoch += length) - length;
}

/** A set of probes, prepared once and then tried with many roots and pages. */
export class Scanner {
  private readonly passes: readonly Pass[];
  private readonly placeLists: readonly Places[];
  private readonly spans: readonly Range[];
  private readonly differences: readonly PrefixSums[];
  private readonly depth: number;
  private root!: Root;
  private pages: readonly Uint8Array[] = [];
  private filled = 0;
  private confirmations = 0;

  constructor(site: Site, probes: readonly Probe[]) {
    // Parity may have too few bits in its first or last byte for that column to count as varying.
    const widened = site.free.map(({ start, end }) => ({ start: start - 8, end: end + 8 }));
    const main = { start: 0, end: oobOf(site).start };
    const open = subtract(
      intersect(union([...widened, main]), [{ start: 0, end: pageBits(site) }]),
      site.claimed,
    );
    this.placeLists = [false, true].map((bitwise) => {
      const windows = probes
        .filter(({ grain }) => (grain !== 'bytes') === bitwise)
        .map(({ window }) => window);
      return new Places(intersect(open, union(windows)), bitwise);
    });
    this.passes = probes.flatMap((probe) => {
      const { window, grain, parts, lastStart = window.end } = probe;
      const places = this.placeLists[Number(grain !== 'bytes')];
      const [from, to, startsTo] = [window.start, window.end + 1, lastStart + 1].map((bit) =>
        places.indexOf(bit),
      );
      const partBits = bitLength(parts.flat());
      const { stored, leastVarying } = overheadOf(site, Math.max(512, partBits / 8));
      const longestHole = 8 * Math.min(LONGEST_HOLE, stored - Math.max(0, leastVarying) + UNSTORED_PADDING);
      return to - from < 2 ? [] : [{ ...probe, places, from, to, startsTo, partBits, longestHole }];
    });
    const read = [
      ...probes.flatMap(({ parts }) => parts.flat()),
      ...this.placeLists.flatMap(({ ranges }) => ranges),
    ];
    this.spans = union(read.map(({ start, end }) => ({ start: start & ~7, end: (end + 7) & ~7 })));
    this.differences = Array.from({ length: PAGES_PER_TRY - 1 }, () => new PrefixSums(pageBits(site) / 8));
    this.depth = probes.some(({ parts }) => parts.length === 2) ? 3 : 2;
  }

  get isEmpty(): boolean {
    return this.passes.length === 0;
  }

  /** Roughly the nanoseconds that one try takes. */
  get cost(): number {
    const places = this.placeLists.reduce((sum, { bits }) => sum + bits.length, 0);
    const passes = this.passes.reduce((sum, { from, to }) => sum + 120 + 4 * (to - from), 0);
    return 2000 + (this.depth + 2) * (bitLength(this.spans) / 8) + 2 * this.depth * places + passes;
  }

  /** It needs the codeword without flips in the first three or four pages. `accept` may turn a match down. */
  scan<Result>(
    root: Root,
    pages: readonly Uint8Array[],
    accept: (match: Match) => Result | undefined,
  ): Result | undefined {
    [this.root, this.pages, this.filled, this.confirmations] = [root, pages, 0, 0];
    if (pages.length <= this.depth + 1) return undefined;
    for (let j = 0; j < this.depth; j++) {
      for (const places of this.placeLists)
        places.takeLogs(j, root, this.difference(j), pages[0], pages[j + 1]);
    }
    for (const pass of this.passes) {
      if (pass.partBits >= root.order) continue;
      const match = pass.parts.length === 0 ? this.findWholeRun(pass) : this.findMissingRun(pass);
      const result = match && accept(match);
      if (result) return result;
      if (match) this.confirmations += MOST_CONFIRMATIONS / 4;
      if (this.confirmations >= MOST_CONFIRMATIONS) break;
    }
    return undefined;
  }

  private difference(j: number): PrefixSums {
    for (; this.filled <= j; this.filled++) {
      this.differences[this.filled].fill(this.root, this.pages[0], this.pages[this.filled + 1], this.spans);
    }
    return this.differences[j];
  }

  /** A codeword that is one run leaves both prefix sums as they were. */
  private findWholeRun({ places, from, to, startsTo, grain }: Pass): Match | undefined {
    const { bits, canStart } = places;
    const [first, second] = places.logs;
    const base = nextEpoch(to - from) - from;
    const startsAnywhere = grain === 'bits';
    for (let d = from; d < to; d++) {
      const key = (first[d] * 11 + second[d] * 40503) & 0xffff;
      const c = latest[key] - base;
      if (
        c >= from &&
        first[c] === first[d] &&
        second[c] === second[d] &&
        bits[d] - bits[c] >= SHORTEST_WHOLE_RUN
      ) {
        const match = this.confirm([{ start: bits[c], end: bits[d], zero: bits[d] - 1 }], 2);
        if (match) return match;
      }
      if (d < startsTo && (startsAnywhere || canStart[d])) latest[key] = base + d;
    }
    return undefined;
  }

  private findMissingRun(pass: Pass): Match | undefined {
    const { root, differences } = this;
    const { parts, places, from, to, startsTo, longest } = pass;
    const { exp, log } = root;
    const hasTwo = parts.length === 2;
    const u0 = differences[0].valueOf(parts[0]);
    const u1 = differences[1].valueOf(parts[0]);
    const u2 = hasTwo ? differences[2].valueOf(parts[0]) : 0;
    // With one part, the second is the third axis, which leaves that difference out.
    const v0 = hasTwo ? differences[0].valueOf(parts[1]) : 0;
    const v1 = hasTwo ? differences[1].valueOf(parts[1]) : 0;
    const v2 = hasTwo ? differences[2].valueOf(parts[1]) : 1;
    const minor = root.times(u0, v1) ^ root.times(u1, v0);
    if (u0 === 0 || u1 === 0 || u0 === u1 || (hasTwo && minor === 0)) return undefined;
    const weight0 = log[root.times(u1, v2) ^ root.times(u2, v1)];
    const weight1 = log[root.times(u2, v0) ^ root.times(u0, v2)];
    const weight2 = log[minor];

    const { bits, canStart } = places;
    const [logs0, logs1, logs2] = places.logs;
    const base = nextEpoch(to - from) - from;
    const startsAnywhere = pass.grain === 'bits';
    for (let d = from; d < to; d++) {
      let q = exp[weight0 + logs0[d]] ^ exp[weight1 + logs1[d]];
      if (hasTwo) q ^= exp[weight2 + logs2[d]];
      const c = latest[q] - base;
      if (d < startsTo && (startsAnywhere || canStart[d] === 1)) latest[q] = base + d;
      if (c < from || bits[d] - bits[c] > longest) continue;

      // The run is a·u + b·v, and the shifts are the logarithms of a and b.
      const run0 = exp[logs0[c]] ^ exp[logs0[d]];
      const run1 = exp[logs1[c]] ^ exp[logs1[d]];
      const a = hasTwo ? root.times(run0, v1) ^ root.times(run1, v0) : run0;
      const b = hasTwo ? root.times(run0, u1) ^ root.times(run1, u0) : 1;
      if (a === 0 || b === 0) continue;
      const shiftA = root.shiftOf(a, hasTwo ? minor : u0);
      const word = joinParts(root.field, pass, shiftA, hasTwo ? root.shiftOf(b, minor) : 0, bits[c], bits[d]);
      const match = word && this.confirm(word, parts.length + 1);
      if (match) return match;
    }
    return undefined;
  }

  /** The first `fitted` differences hold by construction. */
  private confirm(word: Word, fitted: number): Match | undefined {
    const { pages } = this;
    if (++this.confirmations > MOST_CONFIRMATIONS) return undefined;
    const needed = fitted + (pages.length < PAGES_PER_TRY ? 2 : 3);
    let first = fitted;
    for (; first < pages.length - 1 && this.difference(first).valueOf(word) !== 0; first++) {
      if (first + 1 >= fitted + PATIENCE) return undefined;
    }
    const clean = pages.slice(0, fitted + 1);
    const witnesses = new Set([0, ...clean.slice(1).map((_, j) => this.difference(j).witnessOf(word))]);
    for (let j = first; j < pages.length - 1; j++) {
      const difference = this.difference(j);
      if (difference.valueOf(word) !== 0 || witnesses.has(difference.witnessOf(word))) continue;
      witnesses.add(difference.witnessOf(word));
      clean.push(pages[j + 1]);
    }
    return clean.length >= needed ? { word, clean } : undefined;
  }
}
