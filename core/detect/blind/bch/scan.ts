/**
 * Finds a codeword, given one root β of its generator.
 *
 * The XOR of two pages cancels masks, inversion and constant bytes, and leaves a plain codeword, whose
 * polynomial is zero at β. With the prefix sums P[i] = Σ bₖ·β⁻ᵏ, any run of bits is one subtraction. A probe names
 * one part of a codeword, and says where the rest may lie. Over several differences, the part and each run have
 * a vector of values, and a codeword's vectors are linearly dependent:
 *
 *   - If one run is missing, the weights λ that cancel the part cancel it too, so Σ λⱼ·Pⱼ[i] is the same at its
 *     start and its end. One pass that looks for repeats tries every place and length at once.
 *   - If two are missing, they are proportional once the part is cancelled. A hash join tries all pairs at once.
 *
 * The factors give the shifts between the runs, which must join them up but for a few constant bytes, and further
 * pages must agree. The loops are in `assembly/`.
 */
import { degreeOf, isPrimitive, type Field } from '../../../codes/field';
import { bitLength, union } from '../../../layout/ranges';
import type { Site } from '../../sample/site';
import { joinParts, longestHole } from './join';
import { threadMachine, type Report } from './machine';
import type { Probe } from './probe';
import { compile, type Program } from './program';
import { inverseModulo, Root } from '../../bch/root';
import { PrefixSums, type Match, type Word } from '../../bch/word';

/** The reference, three pages to search on, and those that confirm. */
export const PAGES_PER_TRY = 14;
/** The first pages of a try, which the inner loops see. */
const SCANNED = [0, 1, 2, 3, 4];
const LEAST_PAGES = 4;
/** Repeating content passes for a codeword at every root, and must not hold the search up. */
const MOST_REFUSALS = 4;
const SHORTEST_WHOLE_RUN = 8 * 64;

/** Smaller fields have no room for a sector, and the logarithms of GF(2^16) outgrow the scanner's tables. */
export function canScan(poly: number): boolean {
  return degreeOf(poly) >= 11 && degreeOf(poly) <= 15 && isPrimitive(poly);
}

/** A set of probes for fields of one degree, prepared once and then tried with many roots and pages. */
export class Scanner {
  /** What a report needs of each probe. Their lists of runs are too large to keep. */
  private readonly probes: readonly { part: Word; longest: number }[];
  private readonly program: Program;
  private readonly addresses: ReadonlyMap<Uint8Array, number>;

  /** Every try takes its pages from `pages`. */
  constructor(
    private readonly site: Site,
    probes: readonly Probe[],
    m: number,
    pages: readonly Uint8Array[],
  ) {
    const order = 2 ** m - 1;
    const fitting = probes.filter(({ part }) => bitLength(part) < order);
    this.probes = fitting.map((probe) => ({
      part: probe.part,
      longest: 'window' in probe ? probe.longest : Infinity,
    }));
    this.program = compile(site, fitting, order, threadMachine().origin);
    this.addresses = new Map(pages.map((page) => [page, this.program.image.add(page)]));
  }

  get isEmpty(): boolean {
    return this.probes.length === 0;
  }

  /** Roughly the nanoseconds that one try takes. */
  get cost(): number {
    return this.program.cost;
  }

  /**
   * Tries β = α^step. It needs the codeword without flips in the first four pages, or in the first three and the fifth.
   * `accept` may turn a match down.
   */
  scan<Result>(
    field: Field,
    step: number,
    pages: readonly Uint8Array[],
    accept: (root: Root, match: Match) => Result | undefined,
  ): Result | undefined {
    if (this.isEmpty || pages.length < LEAST_PAGES) return undefined;
    const machine = threadMachine();
    machine.load(this.program.image, field.poly);
    // A missing page is the reference again, which agrees with nothing.
    const addresses = SCANNED.map((i) => this.addresses.get(pages[i] ?? pages[0]) ?? 0);
    const count = machine.run.scan(
      this.program.address,
      step,
      inverseModulo(step, field.order) ?? 1,
      ...addresses,
    );
    if (count === 0) return undefined;

    const root = new Root(field, step);
    let refusals = 0;
    for (const report of machine.reports(count)) {
      const word = this.wordBehind(report, root);
      if (!word) continue;
      const match = confirm(root, word, pages, report.spareFactor === 0 ? 2 : 3);
      const result = match && accept(root, match);
      if (result) return result;
      if (match && ++refusals >= MOST_REFUSALS) break;
    }
    return undefined;
  }

  private wordBehind(report: Report, root: Root): Word | undefined {
    const { bits } = this.program;
    const probe = this.probes[report.probe];
    const runOf = (from: number, to: number): Word => [{ start: bits[from], end: bits[to], zero: 0 }];
    const run = runOf(report.from, report.to);
    if (probe.part.length === 0)
      return bitLength(run) >= SHORTEST_WHOLE_RUN ? [{ ...run[0], zero: run[0].end - 1 }] : undefined;
    if (bitLength(run) > probe.longest) return undefined;

    const members = [
      { word: run, factor: 1 },
      { word: probe.part, factor: report.partFactor },
      ...(report.spareFactor === 0
        ? []
        : [{ word: runOf(report.spareFrom, report.spareTo), factor: report.spareFactor }]),
    ];
    return joinParts(
      root.field,
      members.map(({ word, factor }) => ({ word, shift: root.shiftOf(factor, 1) })),
      longestHole(this.site, probe.part),
    );
  }
}

/** The first `fitted` differences hold by construction. */
export function confirm(
  root: Root,
  word: Word,
  pages: readonly Uint8Array[],
  fitted: number,
): Match | undefined {
  const [reference, ...others] = pages;
  const spans = union(word.map(({ start, end }) => ({ start: start & ~7, end: (end + 7) & ~7 })));
  const difference = new PrefixSums(reference.length);
  const clean = [reference];
  const witnesses = new Set([0]);
  for (const [j, page] of others.entries()) {
    const witness = difference.fill(root, reference, page, spans).witnessOf(word);
    if (j >= fitted && (difference.valueOf(word) !== 0 || witnesses.has(witness))) continue;
    witnesses.add(witness);
    clean.push(page);
  }
  return clean.length >= fitted + (pages.length < PAGES_PER_TRY ? 2 : 3) ? { word, clean } : undefined;
}
