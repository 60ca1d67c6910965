/**
 * Finds a codeword, given one root β of its generator.
 *
 * The XOR of two pages cancels masks, inversion and constant bytes, and leaves a plain codeword, whose
 * polynomial is zero at β. With prefix sums P[i] = Σ bₖ·β⁻ᵏ over k < i, a run of bits is worth P[d] - P[c].
 * A head worth M and a tail [c, d) form a codeword if M = βˢ·(P[d] - P[c]), where s says how far the tail
 * must move to join the head. Two differences, from three pages, remove the unknown s: the sum
 * Q[i] = M₂·P₁[i] + M₁·P₂[i] has the same value at c and at d. So one pass over a window that looks for
 * repeats of Q tries every position and length of tail. A repeat then gives s, which must leave a plausible
 * number of constant bits between head and tail, and further pages must agree.
 */
import type { Range } from '../../../layout/model';
import { bitLength, intersect, subtract, union } from '../../../layout/ranges';
import { LONGEST_TAIL, type Probe, type Site } from '../probes';
import { inverseModulo, type Root } from './root';
import { syndrome, type Word } from './word';

export interface Match {
  readonly word: Word;
  /** Pages in which the word has no flips. */
  readonly cleanPages: readonly Uint8Array[];
}

export type Triple = readonly [Uint8Array, Uint8Array, Uint8Array];

const LONGEST_HOLE = 8 * 64;
/** A head may run this far into constant bytes that are not its own. */
const LONGEST_OVERSHOOT = 8 * 16;
/** Of the places with one value of Q, only the latest few are tried as a tail's start. */
const CHAIN_DEPTH = 4;
/** If none of this many further pages agrees, a repeat was chance. */
const PATIENCE = 10;

/** Places in the page where a tail may start or end, with the logarithms of both prefix sums there. */
class Places {
  readonly canStart: Uint8Array;
  readonly logs: readonly [Int32Array, Int32Array];

  constructor(
    readonly bits: Int32Array,
    starts: ReadonlySet<number>,
  ) {
    this.canStart = Uint8Array.from(bits, (bit) => Number(bit % 8 === 0 || starts.has(bit)));
    this.logs = [new Int32Array(bits.length), new Int32Array(bits.length)];
  }

  /** The index of the first place at or after a bit. */
  indexOf(bit: number): number {
    let [low, high] = [0, this.bits.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.bits[middle] < bit) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

interface Plan {
  readonly head: readonly Range[];
  readonly headBits: number;
  readonly places: Places;
  readonly from: number;
  readonly to: number;
}

/** A set of probes, prepared once and then tried with many roots and pages. */
export class Scanner {
  private readonly plans: readonly Plan[];
  private readonly placeLists: readonly Places[];
  private readonly spans: readonly Range[];
  private readonly prefixes: readonly [Uint16Array, Uint16Array];
  private readonly previous: Int32Array;
  /** For each value of Q, the latest place that had it. Entries below `epoch` are from earlier passes. */
  private readonly latest = new Int32Array(1 << 16);
  private epoch = 1;

  /** Tails are looked for in `usable`. */
  constructor(
    site: Site,
    probes: readonly Probe[],
    usable: readonly Range[],
    private readonly pages: readonly Uint8Array[],
  ) {
    // Parity may have too few bits in its first or last byte for that column to count as varying.
    const widened = union(usable.map(({ start, end }) => ({ start: start - 8, end: end + 8 })));
    const open = subtract(widened, site.claimed);
    this.placeLists = [false, true].map((bitwise) => {
      const windows = probes.filter((probe) => probe.bitwise === bitwise).map(({ window }) => window);
      return placesIn(intersect(open, windows), bitwise, site.claimed);
    });
    this.plans = probes.map(({ head, window, bitwise }) => {
      const places = this.placeLists[Number(bitwise)];
      const [from, to] = [places.indexOf(window.start), places.indexOf(window.end + 1)];
      return { head, headBits: bitLength(head), places, from, to };
    });
    const read = probes.flatMap(({ head, window }) => [...head, ...intersect([window], open)]);
    this.spans = union(read.map(({ start, end }) => ({ start: start & ~7, end: (end + 7) & ~7 })));
    const size = site.survey.usual.length + 1;
    this.prefixes = [new Uint16Array(size), new Uint16Array(size)];
    this.previous = new Int32Array(Math.max(...this.placeLists.map(({ bits }) => bits.length)));
  }

  /** Roughly the steps that one try takes. */
  get cost(): number {
    const places = this.placeLists.reduce((sum, { bits }) => sum + bits.length, 0);
    const passes = this.plans.reduce((sum, { from, to }) => sum + 40 + to - from, 0);
    return 300 + bitLength(this.spans) / 8 + 3 * places + passes;
  }

  /** The first probe's best match. It needs three pages in which the codeword has no flips. */
  scan(root: Root, triple: Triple): Match | undefined {
    for (const side of [0, 1]) {
      this.sumPrefixes(root, triple[0], triple[side + 1], this.prefixes[side]);
      for (const { bits, logs } of this.placeLists) {
        for (let i = 0; i < bits.length; i++) {
          const sum = this.prefixAt(root, triple, side, bits[i]);
          logs[side][i] = sum === 0 ? -1 : root.field.log[sum];
        }
      }
    }
    const inverse = inverseModulo(root.step, root.field.order) ?? 1;
    for (const plan of this.plans) {
      const match = plan.headBits < root.field.order && this.findTail(root, inverse, triple, plan);
      if (match) return match;
    }
    return undefined;
  }

  private sumPrefixes(root: Root, a: Uint8Array, b: Uint8Array, prefixes: Uint16Array): void {
    const { exp, order } = root.field;
    const { byteLogs, byteStep } = root;
    let sum = 0;
    for (const { start, end } of this.spans) {
      for (let i = start >> 3, weight = root.logOfPower(-start); i < end >> 3; i++) {
        prefixes[i] = sum;
        const log = byteLogs[a[i] ^ b[i]];
        if (log >= 0) sum ^= exp[log + weight];
        weight += byteStep;
        if (weight >= order) weight -= order;
      }
      prefixes[end >> 3] = sum;
    }
  }

  private prefixAt(root: Root, triple: Triple, side: number, bit: number): number {
    const at = bit >> 3;
    const whole = this.prefixes[side][at];
    return bit & 7 ? whole ^ root.partialSum(triple[0][at] ^ triple[side + 1][at], bit) : whole;
  }

  /** M, with the bit after the head as degree 0. */
  private headValue(root: Root, triple: Triple, side: number, head: readonly Range[]): number {
    let value = 0;
    for (let i = head.length - 1, distance = 0; i >= 0; i--) {
      const { start, end } = head[i];
      const sum = this.prefixAt(root, triple, side, start) ^ this.prefixAt(root, triple, side, end);
      value ^= root.timesPower(sum, end + distance);
      distance += end - start;
    }
    return value;
  }

  private findTail(root: Root, inverse: number, triple: Triple, plan: Plan): Match | undefined {
    const { exp, log, order } = root.field;
    const { head, places, from, to } = plan;
    const first = this.headValue(root, triple, 0, head);
    const second = this.headValue(root, triple, 1, head);
    if (first === 0 || second === 0 || first === second) return undefined;

    const { latest, previous } = this;
    const { bits, canStart } = places;
    const [firstLogs, secondLogs] = places.logs;
    const [firstLog, secondLog] = [log[first], log[second]];
    const base = this.nextEpoch(to - from) - from;
    let best: Match | undefined;
    for (let d = from; d < to; d++) {
      const q =
        (firstLogs[d] < 0 ? 0 : exp[secondLog + firstLogs[d]]) ^
        (secondLogs[d] < 0 ? 0 : exp[firstLog + secondLogs[d]]);
      const seen = latest[q] - base;
      for (let c = seen, depth = 0; c >= from && depth < CHAIN_DEPTH; c = previous[c], depth++) {
        if (firstLogs[c] === firstLogs[d]) break;
        const run = (firstLogs[c] < 0 ? 0 : exp[firstLogs[c]]) ^ (firstLogs[d] < 0 ? 0 : exp[firstLogs[d]]);
        const shift = ((firstLog + order - log[run]) * inverse) % order;
        const hole = ((bits[c] - shift + order + LONGEST_OVERSHOOT) % order) - LONGEST_OVERSHOOT;
        if (!isPlausible(root, plan, hole, bits[c], bits[d])) continue;
        const match = this.confirm(root, triple, { head, hole, tail: { start: bits[c], end: bits[d] } });
        if (match && match.cleanPages.length > (best?.cleanPages.length ?? 0)) best = match;
      }
      if (best?.cleanPages.length === this.pages.length) break;
      if (!canStart[d]) continue;
      previous[d] = seen;
      latest[q] = base + d;
    }
    return best;
  }

  private nextEpoch(length: number): number {
    if (this.epoch > 2 ** 30) {
      this.latest.fill(0);
      this.epoch = 1;
    }
    this.epoch += length;
    return this.epoch - length;
  }

  private confirm(root: Root, triple: Triple, word: Word): Match | undefined {
    const expected = syndrome(root, triple[0], word);
    const cleanPages = [...triple];
    let tried = 0;
    for (const page of this.pages) {
      if (triple.includes(page)) continue;
      if (syndrome(root, page, word) === expected) cleanPages.push(page);
      if (++tried >= PATIENCE && cleanPages.length === 3) return undefined;
    }
    return cleanPages.length >= (this.pages.length < 10 ? 4 : 5) ? { word, cleanPages } : undefined;
  }
}

function placesIn(ranges: readonly Range[], bitwise: boolean, claimed: readonly Range[]): Places {
  const bits = new Set<number>();
  for (const { start, end } of ranges) {
    for (let bit = start; bit < end; bit = bitwise ? bit + 1 : (bit + 8) & ~7) bits.add(bit);
    bits.add(end);
  }
  const starts = [...ranges.map(({ start }) => start), ...claimed.map(({ end }) => end)];
  return new Places(Int32Array.from(bits), new Set(starts));
}

/** A hole is whole bytes, less the padding bits before parity that is aligned to its end. */
function isPlausible({ field }: Root, { head, headBits }: Plan, hole: number, start: number, end: number) {
  const length = end - start;
  if (length < field.m || length > LONGEST_TAIL || headBits + hole + length > field.order + 7) return false;
  if (hole === start - head[head.length - 1].end) return true;
  return hole <= LONGEST_HOLE && (hole % 8 === 0 || (length - (-hole & 7)) % field.m === 0);
}
