/**
 * Finds Hamming parity at any offset and in any order of its bits. Whatever the order and the mask, the stored
 * parities of two pages differ in as many bits as the computed ones do. That finds the bytes and the pages
 * without flips, and each check then goes to the stored bit that follows it.
 */
import { popCount } from '../../binary/bits';
import { hammingChecks, hammingEncoder } from '../../codes/hamming';
import type { Code, HammingBit, HammingCode, Range } from '../../layout/model';
import {
  bitLength,
  byteRange,
  intersect,
  joinAdjacent,
  sliceStream,
  storedRanges,
  subtract,
} from '../../layout/ranges';
import { memoize } from '../../memoize';
import { gather } from '../sample/words';
import { Random } from '../../random';
import { agreementOn, isSupported, type Draft, type Locator } from '../sample/draft';
import { bytesFrom, endOf, oobOf, sectors, stepsOf, take, upTo, type Site } from '../sample/site';
import { distinctPages } from '../sample/survey';

const HAMMING_STEPS = [256, 512, 128];
const MOST_PAGES = 20;
const LONGEST_SHIFT = 16;
/** The next codeword's parity is among the first varying bytes that are left. */
const MOST_OOB_COLUMNS = 96;
/** By chance about one pair of pages in eight agrees. */
const LEAST_AGREEING = 0.3;
/** Fewer clean pages cannot tell a fitted order of bits from chance. */
const PAGES_TO_FIT = 7;

/** One codeword's checks and stored parity in a page, a bit each, from the top. */
interface Observation {
  readonly checks: number;
  readonly stored: number;
}

const asNumber = (bytes: Uint8Array) => bytes.reduce((number, byte, i) => number | (byte << (24 - 8 * i)), 0);

const checkerOf = memoize(
  HAMMING_STEPS.length,
  (step: number) => step,
  (step) => hammingEncoder({ kind: 'hamming', step, bits: hammingChecks(step) }),
);

function checksOf(step: number, message: readonly Range[], page: Uint8Array): number {
  return asNumber(checkerOf(step)(gather(page, message, 'msb')));
}

const agree = (a: Observation, b: Observation) =>
  popCount(a.checks ^ b.checks) === popCount(a.stored ^ b.stored);

/** The first sector may be blank or flipped in too many pages, so each further draw also takes a later one. */
function sectorsOfDraw(site: Site, step: number, draw: number): Range[][] {
  const hasLater = draw > 0 && draw * step < site.survey.geometry.pageSize;
  return [...sectors(site, step), ...(hasLater ? [[bytesFrom(8 * draw * step, step)]] : [])];
}

export function hammingLocator(named: readonly Code[], steps = HAMMING_STEPS, draw = 0): Locator {
  return (site) => {
    const drawn = draw === 0 ? site.survey.pages : new Random(draw).shuffled(site.survey.pages);
    for (const shift of [0, ...upTo(LONGEST_SHIFT)]) {
      for (const step of stepsOf(site, steps)) {
        for (const message of shift === 0
          ? sectorsOfDraw(site, step, draw)
          : take(site, site.start + 8 * shift, step)) {
          const pages = distinctPages(drawn, { start: message[0].start, end: endOf(message) });
          const parity = likeliestParity(site, step, message, pages.slice(0, MOST_PAGES));
          const draft = parity && withBestCode([{ message, parity }], step, pages, named)?.[0];
          if (draft && isBeyondChance(draft, pages, named)) return draft;
        }
      }
    }
    return undefined;
  };
}

/** Some order of bits fits any few pages. */
function isBeyondChance(draft: Draft, pages: readonly Uint8Array[], named: readonly Code[]): boolean {
  const agreement = agreementOn(draft, pages);
  return isSupported(agreement) && (named.includes(draft.code) || agreement.support >= PAGES_TO_FIT);
}

function likeliestParity(
  site: Site,
  step: number,
  message: Range[],
  pages: Uint8Array[],
): Range[] | undefined {
  const near = [
    bytesFrom(message[0].start - 8 * LONGEST_SHIFT, LONGEST_SHIFT),
    bytesFrom(endOf(message), 48),
    ...sliceStream(intersect(site.free, [oobOf(site)]), 0, 8 * MOST_OOB_COLUMNS),
  ];
  const columns = subtract(intersect(site.free, near), message).flatMap(({ start, end }) =>
    upTo((end - start) >> 3).map((i) => (start >> 3) + i - 1),
  );
  const checks = pages.map((page) => checksOf(step, message, page));
  const pairs = checks.flatMap((a, i) =>
    checks.slice(0, i).flatMap((b, j) => (a === b ? [] : [{ i, j, weight: popCount(a ^ b) }])),
  );
  const stored = new Int32Array(pages.length);
  let best = { agreeing: Math.max(5, LEAST_AGREEING * pairs.length), bytes: [] as number[] };
  for (const width of [3, 4]) {
    for (let first = 0; first + width <= columns.length; first++) {
      const bytes = columns.slice(first, first + width);
      pages.forEach((page, i) => (stored[i] = bytes.reduce((number, at) => (number << 8) | page[at], 0)));
      let agreeing = 0;
      for (const { i, j, weight } of pairs) if (popCount(stored[i] ^ stored[j]) === weight) agreeing++;
      if (agreeing > best.agreeing) best = { agreeing, bytes };
    }
  }
  return best.bytes.length > 0 ? joinAdjacent(best.bytes.map((at) => byteRange(at, at + 1))) : undefined;
}

/** Drops the page that disagrees most, until all agree. */
function withoutFlips(observations: Observation[]): Observation[] {
  for (;;) {
    const quarrels = observations.map((a) => observations.filter((b) => !agree(a, b)).length);
    const most = Math.max(...quarrels);
    if (most <= 0) return observations;
    observations = observations.toSpliced(quarrels.indexOf(most), 1);
  }
}

function fitBits(step: number, length: number, differences: readonly Observation[]): HammingCode {
  const bits = Array.from({ length }, (): HammingBit => '-');
  for (const [index, check] of hammingChecks(step).entries()) {
    const misfits = bits.map((bit, place) =>
      bit === '-'
        ? differences.filter(({ checks, stored }) => ((checks << index) ^ (stored << place)) < 0).length
        : Infinity,
    );
    bits[misfits.indexOf(Math.min(...misfits))] = check;
  }
  return { kind: 'hamming', step, bits };
}

/** Gives all codewords the one order of bits, named or fitted on them together, under which most are clean. */
export function withBestCode(
  places: readonly Pick<Draft, 'message' | 'parity'>[],
  step: number,
  pages: readonly Uint8Array[],
  named: readonly Code[],
): Draft[] | undefined {
  const length = bitLength(places[0].parity);
  const differences = places.flatMap(({ message, parity }) => {
    const observe = (page: Uint8Array) => ({
      checks: checksOf(step, storedRanges(message), page),
      stored: asNumber(gather(page, parity, 'msb')),
    });
    const [first, ...others] = withoutFlips(pages.slice(0, 32).map(observe));
    return others.map(({ checks, stored }) => ({
      checks: checks ^ first.checks,
      stored: stored ^ first.stored,
    }));
  });
  const codes = [
    ...named.filter((code) => code.kind === 'hamming' && code.step === step && code.bits.length === length),
    ...(differences.length + 1 >= PAGES_TO_FIT ? [fitBits(step, length, differences)] : []),
  ];
  const choices = codes.map((code) => places.map((place) => ({ ...place, code })));
  const supports = choices.map((drafts) =>
    drafts.reduce((sum, draft) => sum + agreementOn(draft, pages).support, 0),
  );
  return choices[supports.indexOf(Math.max(...supports))];
}
