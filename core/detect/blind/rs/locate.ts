/**
 * Finds Reed-Solomon parity at any offset. At the root α, a message and its parity have the same value but for a
 * constant. Both are worked out for every guess on a few pages, and joined on their differences.
 */
import { degreeOf, fieldOf } from '../../../codes/field';
import { reedSolomonParityBits } from '../../../codes/reed-solomon';
import type { ReedSolomonCode } from '../../../layout/model';
import { areDisjoint } from '../../../layout/ranges';
import { Random } from '../../../random';
import { bestSupported, rangesOf, type Draft, type Locator } from '../../sample/draft';
import { pageBits, pagesAt, type Site } from '../../sample/site';
import { messagesAt, packedMessagesAt, parityPlacesAt, SYMBOL_BITS, type Reach } from './guesses';
import {
  messageGuesses,
  messageValues,
  packedGuesses,
  packedValues,
  parityGuesses,
  parityValues,
  type MessageGuess,
  type ParityGuess,
} from './values';

const MOST_PAGES = 18;
const LEAST_PAGES = 5;
/** Of pages. With flips in half of the codewords, one in ten is clean. */
const TRIPLES = 40;
const KEY_BITS = 16;
/** Bytes that are constant make many guesses alike. */
const MOST_MATCHES = 60;

/** In the scanner's units: for each byte of the page, and for each guess at a message or a parity. */
const COSTS = { byte: 300, message: 2500, packedMessage: 2e5, parity: 1500 };

interface Search {
  /** Of one degree. */
  readonly polynomials: readonly number[];
  readonly reach: Reach;
  readonly strength?: number;
  /** Each draw takes other pages, as one may have too few without flips. */
  readonly draw?: number;
}

const listed = new WeakMap<Site, Map<string, ReturnType<typeof listGuesses>>>();

function listGuesses(site: Site, m: number, reach: Reach, strength?: number) {
  const isPacked = m === SYMBOL_BITS.packed;
  const messages = isPacked ? packedGuesses(packedMessagesAt(site)) : messageGuesses(messagesAt(site, reach));
  return { isPacked, messages, parities: parityGuesses(parityPlacesAt(site, m, reach, strength)) };
}

/** Listing them takes as long as trying several polynomials, so a site keeps its lists. */
function guessesFor(site: Site, { polynomials, reach, strength }: Search) {
  const m = degreeOf(polynomials[0]);
  const [lists, key] = [
    listed.get(site) ?? new Map<string, ReturnType<typeof listGuesses>>(),
    `${m} ${reach} ${strength}`,
  ];
  const guesses = lists.get(key) ?? listGuesses(site, m, reach, strength);
  listed.set(site, lists.set(key, guesses));
  return guesses;
}

export function reedSolomonCost(site: Site, search: Search): number {
  const { isPacked, messages, parities } = guessesFor(site, search);
  const ofMessages = isPacked
    ? COSTS.packedMessage * messages.length
    : COSTS.message * messages.length + (COSTS.byte * pageBits(site)) / 8;
  return search.polynomials.length * (ofMessages + COSTS.parity * parities.length);
}

export function reedSolomonLocator(search: Search): Locator {
  const { polynomials, draw = 0 } = search;
  return (site) => {
    const random = new Random(draw + 1);
    const pages = random.shuffled(pagesAt(site)).slice(0, MOST_PAGES);
    if (pages.length < LEAST_PAGES || site.start % 8 !== 0) return undefined;
    const { isPacked, messages, parities } = guessesFor(site, search);
    for (const field of polynomials.map((poly) => fieldOf(poly))) {
      const matches = join(
        (isPacked ? packedValues : messageValues)(field, messages, pages),
        parityValues(field, parities, pages),
        random,
      );
      const drafts = matches.flatMap(([message, parity]) =>
        draftsOf(field.poly, messages[message], parities[parity]),
      );
      const draft = bestSupported(drafts, site.survey.pages);
      if (draft) return draft;
    }
    return undefined;
  };
}

/** The indexes of messages and parities whose values differ by one constant in several distinct pages, the plainest first. */
function join(
  messages: readonly Uint16Array[],
  parities: readonly Uint16Array[],
  random: Random,
): [number, number][] {
  const latest = new Int32Array(1 << KEY_BITS);
  const earlier = new Int32Array(parities[0].length);
  const needed = Math.min(6, messages.length - 1);
  const matches = new Map<number, [number, number]>();
  for (let triple = 0; triple < TRIPLES; triple++) {
    const [a, b, c] = random.shuffled([...messages.keys()]);
    const [messageKeys, parityKeys] = [messages, parities].map((values) =>
      keysOf(values[a], values[b], values[c]),
    );
    latest.fill(-1);
    parityKeys.forEach((key, parity) => {
      earlier[parity] = latest[key >> (2 * SYMBOL_BITS.bytes - KEY_BITS)];
      if (key > 0) latest[key >> (2 * SYMBOL_BITS.bytes - KEY_BITS)] = parity;
    });
    for (let message = 0, found = 0; message < messageKeys.length && found < MOST_MATCHES; message++) {
      const key = messageKeys[message];
      for (
        let parity = latest[key >> (2 * SYMBOL_BITS.bytes - KEY_BITS)];
        parity >= 0;
        parity = earlier[parity]
      ) {
        if (parityKeys[parity] !== key) continue;
        const constant = messages[a][message] ^ parities[a][parity];
        const agreeing = messages.filter((values, i) => (values[message] ^ parities[i][parity]) === constant);
        if (agreeing.length < needed || new Set(agreeing.map((values) => values[message])).size < needed)
          continue;
        matches.set(message * parityKeys.length + parity, [message, parity]);
        found++;
      }
    }
  }
  return [...matches.values()].sort(([a], [b]) => a - b).slice(0, MOST_MATCHES);
}

/** Each guess's two differences in one number. */
function keysOf(a: Uint16Array, b: Uint16Array, c: Uint16Array): Int32Array {
  const keys = new Int32Array(a.length);
  for (let i = 0; i < a.length; i++) keys[i] = ((a[i] ^ b[i]) << SYMBOL_BITS.bytes) | (a[i] ^ c[i]);
  return keys;
}

/** α is a root whether the roots start at α⁰ or at α¹. */
function draftsOf(
  poly: number,
  { message, dataOrder, packing: ofMessage }: MessageGuess,
  { at, ...packing }: ParityGuess,
): Draft[] {
  return [1, 0]
    .map((firstRoot): Draft => {
      const code: ReedSolomonCode = {
        kind: 'rs',
        poly,
        firstRoot,
        dataOrder,
        ...packing,
        ...(ofMessage && { packedData: true }),
      };
      return { code, message, parity: [{ start: 8 * at, end: 8 * at + reedSolomonParityBits(code) }] };
    })
    .filter((draft) => areDisjoint(rangesOf(draft)));
}
