/** One shard of the search for a first codeword. It depends on nothing but its input, so any thread can take it. */
import { defaultPolynomial, primitivePolynomials } from '../../codes/field';
import type { BitOrder } from '../../layout/model';
import { memoize } from '../../memoize';
import type { Tier } from './bch/tiers';
import { Sweep } from './bch/sweep';
import type { Draft, Locator } from '../sample/draft';
import { hammingLocator } from './hamming';
import { SYMBOL_BITS, type Reach } from './rs/guesses';
import { reedSolomonCost, reedSolomonLocator } from './rs/locate';
import { siteAt, type Site } from '../sample/site';
import { inOrders, type Orders } from '../sample/survey';
import { WornSweep } from './worn/sweep';
import { paintedMessages, surveyView, type Knowledge, type View } from './views';

export type Method =
  | { readonly kind: 'hamming' | 'rs' }
  | { readonly kind: 'worn'; readonly reach: 'known' | 'all' }
  | {
      readonly kind: 'bch';
      readonly tier: Tier;
      /** The polynomials of known controllers, or all primitive ones. */
      readonly reach: 'known' | 'all';
      /** Whether data and parity have opposite bit orders. */
      readonly mixed?: boolean;
    };

export interface Shard {
  /** The same for all shards of one view, so that a thread prepares it only once. */
  readonly viewId: string;
  readonly view: View;
  readonly knowledge: Knowledge;
  readonly method: Method;
  /** Shards of one method carry on from each other. */
  readonly number: number;
}

export interface Hit {
  readonly draft: Draft;
  readonly orders: Orders;
}

export interface ShardResult {
  readonly hit?: Hit;
  /** How much of a full shard's work it was. */
  readonly work: number;
  /** How often its method has now gone through all polynomials. */
  readonly rounds?: number;
  /** Whether later shards of this method have nothing left to try. */
  readonly exhausted: boolean;
}

const alike = (order: BitOrder): Orders => ({ messageOrder: order, parityOrder: order });
const SAME_ORDERS = [alike('msb'), alike('lsb'), alike('nibble')];
const MIXED_ORDERS: readonly Orders[] = [
  { messageOrder: 'msb', parityOrder: 'lsb' },
  { messageOrder: 'lsb', parityOrder: 'msb' },
];

/** In the scanner's units: about a thirtieth of a second. */
const SHARD_COST = 50e6;
/** A try needs four pages without flips, and a code of strength 1 has only one root in the list. */
const ROUNDS = { known: 48, all: 24 };
/** What preparing a tier's probes costs. */
const TRIES_TO_PREPARE = 500;
const POLYNOMIALS_PER_SHARD = 8;
/** Those of Reed-Solomon that take each polynomial once. Every two beyond them count as another round. */
const FRUITFUL_ATTEMPTS = 20;

const sitesOf = memoize(
  16,
  ({ viewId }: Shard, orders: readonly Orders[]) => `${viewId} ${orders.length}`,
  ({ view, knowledge }, orders): Site[] => {
    const survey = surveyView(view);
    return orders.flatMap((each) => siteAt(inOrders(survey, each), [], 0, paintedMessages(knowledge)) ?? []);
  },
);

const sweepOf = memoize(
  40,
  ({ viewId }: Shard, orders: readonly Orders[], tier: Tier) => `${viewId} ${orders.length} ${tier}`,
  (shard, orders, tier) => new Sweep(sitesOf(shard, orders), tier),
);

const wornSweepOf = memoize(
  6,
  ({ viewId }: Shard, reach: string) => `${viewId} ${reach}`,
  (shard, reach) =>
    new WornSweep(sitesOf(shard, SAME_ORDERS), reach === 'known' ? shard.knowledge.polynomials : undefined),
);

export function searchShard(shard: Shard): ShardResult {
  const { method, number, knowledge } = shard;
  const orders = method.kind === 'bch' && method.mixed ? MIXED_ORDERS : SAME_ORDERS;
  const sites = sitesOf(shard, orders);
  if (sites.length === 0) return { work: 0, exhausted: true };

  if (method.kind === 'bch') {
    const sweep = sweepOf(shard, orders, method.tier);
    const polynomials = method.reach === 'known' ? knowledge.polynomials : undefined;
    const quota = Math.ceil(SHARD_COST / sweep.cost);
    const total = quota === 0 ? 0 : ROUNDS[method.reach] * sweep.roundLength(polynomials);
    const [first, end] = [number * quota, Math.min(total, (number + 1) * quota)];
    const found = sweep.run(first, end, polynomials);
    const hit = found && { draft: found.draft, orders: orders[found.reading] };
    return {
      hit,
      work: end > first ? (end - first + (number === 0 ? TRIES_TO_PREPARE : 0)) / quota : 0,
      rounds: polynomials ? 0 : end / sweep.roundLength(),
      exhausted: end >= total,
    };
  }

  if (method.kind === 'worn') {
    const sweep = wornSweepOf(shard, method.reach);
    const { found, cost } = sweep.run(number * SHARD_COST, (number + 1) * SHARD_COST);
    const hit = found && { draft: found.draft, orders: orders[found.reading] };
    return {
      hit,
      work: cost / SHARD_COST,
      exhausted: !sweep.reaches((number + 1) * SHARD_COST),
    };
  }

  const attempts = method.kind === 'hamming' ? hammingAttempts(knowledge) : reedSolomonAttempts();
  const attempt = attempts.at(number);
  const draft = attempt?.locate(sites[attempt.reading], []);
  const hit = attempt && draft && { draft, orders: orders[attempt.reading] };
  // The first attempts have the only polynomials that are in use, and the last seldom find what those before missed.
  const rounds = number <= SAME_ORDERS.length ? 0 : Math.max(0.5, (number - FRUITFUL_ATTEMPTS) / 2);
  return {
    hit,
    rounds,
    work: (attempt?.cost(sites[0]) ?? 0) / SHARD_COST,
    exhausted: number + 1 >= attempts.length,
  };
}

interface Attempt {
  readonly locate: Locator;
  readonly reading: number;
  /** In the scanner's units. */
  readonly cost: (site: Site) => number;
}

/** Another bit order only renames Hamming's checks. One draw of pages may have too few without flips. */
function hammingAttempts({ codes }: Knowledge): Attempt[] {
  return [0, 1, 2].map((draw) => ({
    locate: hammingLocator(codes, undefined, draw),
    reading: 0,
    cost: () => SHARD_COST,
  }));
}

function reedSolomonAttempts(): Attempt[] {
  const [usual, usualPacked] = [SYMBOL_BITS.bytes, SYMBOL_BITS.packed].map(defaultPolynomial);
  const attempt = (polynomials: number[], reach: Reach, draw: number, reading = 0): Attempt => ({
    locate: reedSolomonLocator({ polynomials, reach, draw }),
    reading,
    cost: (site) => reedSolomonCost(site, { polynomials, reach }),
  });
  const withOthers = (m: number, reach: Reach, draw: number) => {
    const others = primitivePolynomials(m).filter((poly) => poly !== defaultPolynomial(m));
    return others.flatMap((_, i) =>
      i % POLYNOMIALS_PER_SHARD === 0
        ? [attempt(others.slice(i, i + POLYNOMIALS_PER_SHARD), reach, draw)]
        : [],
    );
  };
  return [
    attempt([usualPacked], 'beside', 0),
    ...[...SAME_ORDERS.keys()].map((reading) => attempt([usual], 'apart', 0, reading)),
    ...withOthers(SYMBOL_BITS.bytes, 'beside', 0),
    ...withOthers(SYMBOL_BITS.packed, 'beside', 0),
    ...[1, 2].map((draw) => attempt([usual], 'apart', draw)),
    ...withOthers(SYMBOL_BITS.bytes, 'apart', 1),
  ];
}
