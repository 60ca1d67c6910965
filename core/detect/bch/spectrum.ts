/**
 * A word's values at the roots of many BCH codes at once. The syndromes under the root β = α^step are the word's values
 * at α^(step·j), so one spectrum serves every polynomial of its degree. The loops are in `assembly/`.
 */
import { popCount } from '../../binary/bits';
import { fieldOf, type Field } from '../../codes/field';
import type { Range } from '../../layout/model';
import { LIMITS } from '../../limits';
import { memoize } from '../../memoize';
import { type Locator, locatorOf } from './complexity';
import { WASM_BYTES } from './generated/wasm';
import { primitiveSteps, standardField } from './root';
import type { Piece, Word } from './word';

type Table = 'STEPS' | 'VALUES' | 'OPERAND' | 'VALUE_LOGS' | 'PLACES' | 'PASSED';

interface Loops extends Record<Table, WebAssembly.Global> {
  readonly memory: WebAssembly.Memory;
  useField(poly: number): void;
  useRoots(count: number): void;
  addBytes(roots: number, length: number, top: number): void;
  addValues(roots: number, shift: number): void;
  spreadOverConjugates(roots: number): void;
  sift(polynomials: number, depth: number): number;
}

/** As in `assembly/`. */
const LANES = 8;
const MOST_CONJUGATES = 16;
const NO_LOG = 0xffff;
const OPERAND_BYTES = 4096;

/** In bits. Guesses share their long runs, so the values of those are kept, between multiples of `grid`. */
const KEPT = { grid: 8 * 32, least: 8 * 128 };

/** The XOR of two pages. */
export class Difference {
  /** The values of long runs, in the one spectrum that this is used with. */
  readonly kept = new Map<number, Uint16Array>();
  private readonly weights = new Map<number, number>();

  constructor(
    private readonly a: Uint8Array,
    private readonly b: Uint8Array,
  ) {}

  /** The bytes that a run touches, without their bits outside it. Gives their number. */
  copy({ start, end }: Range, into: Uint8Array): number {
    const [first, length] = [start >> 3, ((end + 7) >> 3) - (start >> 3)];
    for (let i = 0; i < length; i++) into[i] = this.a[first + i] ^ this.b[first + i];
    into[0] &= 0xff >> (start & 7);
    into[length - 1] &= 0xff << (-end & 7);
    return length;
  }

  /** False if the pages have the same content there. What is left is flips, which pass under every polynomial. */
  isTelling(word: Word, strength: number): boolean {
    return word.reduce((sum, piece) => sum + this.weightOf(piece), 0) > 2 * strength;
  }

  private weightOf(run: Range): number {
    let weight = this.weights.get(keyOf(run));
    if (weight !== undefined) return weight;
    weight = 0;
    for (let at = run.start >> 3; at < run.end >> 3; at++) weight += popCount(this.a[at] ^ this.b[at]);
    this.weights.set(keyOf(run), weight);
    return weight;
  }
}

const keyOf = ({ start, end }: Range) => 8 * LIMITS.rawPageSize * start + end;

/** The part of a piece whose values are kept, if it is long enough. */
export function keptPartOf({ start, end }: Range): Range | undefined {
  const part = { start: start + (-start & (KEPT.grid - 1)), end: end & -KEPT.grid };
  return part.end - part.start >= KEPT.least ? part : undefined;
}

let compiled: WebAssembly.Module | undefined;

/** Holds one word at a time, at all the roots that the codes with the first roots α^step have. */
export class Spectrum {
  /** How many roots a code of each strength needs. One of each class of conjugates is enough. */
  readonly rootsByStrength = [0];
  private readonly loops = new WebAssembly.Instance((compiled ??= new WebAssembly.Module(WASM_BYTES)))
    .exports as unknown as Loops;
  private readonly values = this.table('VALUES');
  private readonly valueLogs = this.table('VALUE_LOGS');
  private readonly operand = this.table('OPERAND');
  private readonly operandBytes = new Uint8Array(this.operand.buffer, this.operand.byteOffset, OPERAND_BYTES);
  /** For each power of α that is a root, its place in `valueLogs`. */
  private readonly places: Int32Array;

  constructor(
    readonly field: Field,
    readonly steps: readonly number[],
  ) {
    const [rootSteps, sifted] = [this.table('STEPS'), this.table('PLACES')];
    const places = (this.places = new Int32Array(field.order).fill(-1));
    const inLanes = (index: number, rows: number, row: number) =>
      (index - (index % LANES)) * rows + LANES * row + (index % LANES);
    let roots = 0;
    for (let k = 0; k < LIMITS.bchStrength; k++) {
      steps.forEach((step, i) => {
        const first = (step * (2 * k + 1)) % field.order;
        if (places[first] < 0) {
          for (let power = first, row = 0; places[power] < 0; power = (2 * power) % field.order)
            places[power] = inLanes(roots, MOST_CONJUGATES, row++);
          rootSteps[roots++] = first;
        }
        sifted[inLanes(i, LIMITS.bchStrength, k)] = places[first];
      });
      this.rootsByStrength.push(roots);
    }
    this.loops.useField(field.poly);
    this.loops.useRoots(roots);
  }

  /** Takes the word in a difference, for codes up to this strength. */
  load(difference: Difference, word: Word, strength: number): void {
    const roots = this.rootsByStrength[strength];
    const parts = word.map(keptPartOf);
    const kept = parts.map((part) => part && this.keptValues(difference, part, roots));
    this.values.fill(0, 0, roots + LANES);
    word.forEach((piece, i) => {
      const [part, values] = [parts[i], kept[i]];
      if (!part || !values) return this.add(difference, piece, roots);
      this.add(difference, { ...piece, end: part.start }, roots);
      this.add(difference, { ...piece, start: part.end }, roots);
      this.operand.set(values);
      this.loops.addValues(roots, this.reduced(piece.zero));
    });
    this.loops.spreadOverConjugates(roots);
  }

  /** The steps under which the loaded word seems to have at most `depth` - 2 flips. A few are chance. */
  sift(depth: number): number[] {
    const count = this.loops.sift(this.steps.length, depth);
    return count === 0 ? [] : Array.from(this.table('PASSED').subarray(0, count), (i) => this.steps[i]);
  }

  /** The steps whose first root the loaded word has. */
  exactSteps(): number[] {
    const [values, steps] = [this.values.subarray(0, this.steps.length), [] as number[]];
    for (let i = values.indexOf(0); i >= 0; i = values.indexOf(0, i + 1)) steps.push(this.steps[i]);
    return steps;
  }

  /** Of the loaded word. It holds until the next call. */
  locator(step: number, strength: number): Locator {
    const { order } = this.field;
    return locatorOf(this.field, strength, (j) => {
      const log = this.valueLogs[this.places[(step * j) % order]];
      return log === NO_LOG ? 2 * order : log;
    });
  }

  private table(name: Table): Uint16Array {
    return new Uint16Array(this.loops.memory.buffer, this.loops[name].value as number);
  }

  private reduced(exponent: number): number {
    return ((exponent % this.field.order) + this.field.order) % this.field.order;
  }

  private keptValues(difference: Difference, run: Range, roots: number): Uint16Array {
    let values = difference.kept.get(keyOf(run));
    if (values && values.length >= roots) return values;
    // Nearly all the roots of all polynomials are needed from the start.
    const count = this.steps.length > 1 ? this.rootsByStrength[LIMITS.bchStrength] : roots;
    this.values.fill(0, 0, count + LANES);
    this.add(difference, { ...run, zero: 0 }, count);
    difference.kept.set(keyOf(run), (values = this.values.slice(0, count)));
    return values;
  }

  private add(difference: Difference, { start, end, zero }: Piece, roots: number): void {
    for (let from = start; from < end; from = (from & ~7) + 8 * OPERAND_BYTES) {
      const run = { start: from, end: Math.min(end, (from & ~7) + 8 * OPERAND_BYTES) };
      this.loops.addBytes(roots, difference.copy(run, this.operandBytes), this.reduced(zero - (from & ~7)));
    }
  }
}

export const spectrumOfPolynomial = memoize(
  32,
  (poly: number) => poly,
  (poly) => new Spectrum(fieldOf(poly), [1]),
);

/** For every primitive polynomial of degree m. */
export const spectrumOfDegree = memoize(
  4,
  (m: number) => m,
  (m) => new Spectrum(standardField(m), primitiveSteps(m)),
);
