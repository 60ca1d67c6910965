import { fieldOf } from '../../../ecc/field';
import type { BitOrder, Range } from '../../../layout/model';
import { intersect, subtract } from '../../../layout/ranges';
import { memoize } from '../../../memoize';
import { Random } from '../../../random';
import type { Draft, FoundCode } from '../draft';
import { pagesAt, probesAt, type Site, type Tier } from '../probes';
import { columnsWhere } from '../survey';
import { identifyCode } from './identify';
import { pickTriple } from './locate';
import { primitiveSteps, Root, standardField } from './root';
import { Scanner } from './scan';
import { draftOf } from './trim';

export const FIELD_DEGREES = [13, 14, 15];
export const BIT_ORDERS: readonly BitOrder[] = ['msb', 'lsb', 'nibble'];
/** Those of known controllers, and the first few of each degree in the published tables. */
export const COMMON_POLYNOMIALS = [0x201b, 0x4443, 0x5803, 0x402b, 0x8003, 0x25af, 0x2027, 0x8011, 0x1053];

export interface Hit extends FoundCode {
  readonly draft: Draft;
}

/** A part of the search that depends on nothing but itself, so that any thread can take it. */
export interface Shard {
  readonly tier: Tier;
  /** Shards of one tier carry on from each other through the list of roots. */
  readonly number: number;
  /** Only these, in place of all primitive polynomials. */
  readonly polynomials?: readonly number[];
  /** How often the list of roots is gone through at most, each time with other pages. */
  readonly rounds: number;
}

export interface ShardResult {
  readonly hit?: Hit;
  /** The share of the list of roots that it tried; more than 1 if it went round. */
  readonly coverage: number;
}

/** In the scanner's steps: about a tenth of a second. */
const SHARD_COST = 25e6;

export function sweep(site: Site, { tier, number, polynomials, rounds }: Shard): ShardResult {
  const pages = pagesAt(site);
  const probes = pages.length < 4 ? [] : probesAt(site, tier);
  if (probes.length === 0) return { coverage: 0 };
  const scanner = new Scanner(site, probes, subtract(site.free, echoes(site, pages)), pages);
  const roots = polynomials?.map((poly) => ({ field: fieldOf(poly), step: 1 })) ?? allRoots();
  const listLength = roots.length * BIT_ORDERS.length;
  const quota = Math.ceil(SHARD_COST / scanner.cost);
  const [first, end] = [number * quota, Math.min((number + 1) * quota, rounds * listLength)];
  const random = new Random(first + site.start);
  for (let attempt = first; attempt < end; attempt++) {
    const { field, step } = roots[Math.floor(attempt / BIT_ORDERS.length) % roots.length];
    const order = BIT_ORDERS[attempt % BIT_ORDERS.length];
    const root = new Root(field, step, order);
    const match = scanner.scan(root, pickTriple(pages, random));
    const code = match && identifyCode(root, match);
    const draft = code && draftOf(match, code, order, []);
    if (draft) return { hit: { code, order, draft }, coverage: (attempt - first) / listLength };
  }
  return { coverage: Math.max(0, end - first) / listLength };
}

export function countPolynomials(): number {
  return allRoots().length;
}

/** A root of every primitive polynomial, shuffled, so that each stretch of the list has all degrees. */
const allRoots = memoize(
  1,
  () => 0,
  () => {
    const random = new Random(1);
    return FIELD_DEGREES.flatMap((m) =>
      primitiveSteps(m).map((step) => ({ field: standardField(m), step, place: random.uint32() })),
    ).sort((a, b) => a.place - b.place);
  },
);

/**
 * Main columns that in most pages repeat earlier bytes. They are text or patterns and cannot be parity, and a
 * repeating pattern would pass for a codeword at every root.
 */
function echoes(site: Site, pages: readonly Uint8Array[]): Range[] {
  const from = site.start >> 3;
  const to = Math.min(site.survey.geometry.pageSize, from + 2400);
  const counts = new Uint8Array(to);
  const some = pages.slice(0, 12);
  for (const page of some) {
    const lastSeen = new Map<number, number>();
    for (let i = from; i + 2 < to; i++) {
      const three = (page[i] << 16) | (page[i + 1] << 8) | page[i + 2];
      if (i - (lastSeen.get(three) ?? -Infinity) < 120) counts[i + 1]++;
      lastSeen.set(three, i);
    }
  }
  const repeated = columnsWhere(to, (column) => counts[column] > 0.75 * some.length);
  return intersect(repeated, site.free);
}
