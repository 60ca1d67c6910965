/**
 * Finds Reed-Solomon parity at any offset. At the root α, a message and its parity have the same value but for a
 * constant. Both are worked out for every guess on a few pages, and joined on their differences.
 */
import { fieldOf, type Field } from '../../ecc/field';
import { reedSolomonParityBits } from '../../ecc/reed-solomon';
import type { MessagePart, Range, ReedSolomonCode } from '../../layout/model';
import {
  bitLength,
  intersect,
  isFill,
  joinAdjacent,
  sliceStream,
  storedRanges,
  union,
} from '../../layout/ranges';
import { Random } from '../../random';
import { agreementOn, hole, isSupported, rangesOf, type Draft, type Locator } from './draft';
import {
  bytesFrom,
  endOf,
  isOpen,
  oobOf,
  overheadOf,
  pageBits,
  pagesAt,
  sectors,
  take,
  upTo,
  upToConstants,
  type Site,
} from './site';

export const SYMBOL_BITS = 10;
const STEP = 512;
const MOST_PAGES = 14;
/** Stronger codes are not in use, and each costs as much as all weaker ones. */
const MOST_STRENGTH = 8;
const TRIPLES = 24;
const LONGEST_SPARE = 32;
const ENDS = ['highest-first', 'lowest-first'] as const;

type Packing = Pick<ReedSolomonCode, 't' | 'slotOrder' | 'packing'>;

/** A guess, and its value in each page. */
type Valued<Guess> = Guess & { readonly values: readonly number[] };

export function reedSolomonLocator(polynomials: readonly number[], strength?: number): Locator {
  return (site) => {
    const pages = pagesAt(site).slice(-MOST_PAGES);
    if (pages.length < 5 || site.start % 8 !== 0) return undefined;
    if (overheadOf(site, STEP).leastVarying > (MOST_STRENGTH * SYMBOL_BITS) / 4 + LONGEST_SPARE)
      return undefined;
    // A long list of polynomials leaves no time for spare bytes that lie apart.
    const messages = messagesAt(site, polynomials.length === 1 ? sparesAt(site) : []);
    const parities = paritiesAt(site, strength);
    for (const poly of polynomials) {
      const draft = joinValues(site, fieldOf(poly), pages, messages, parities);
      if (draft) return withSeldomSpare(draft, site);
    }
    return undefined;
  };
}

/** Spare bytes before the parity that few pages use look constant, and show only in those pages then agreeing. */
function withSeldomSpare(draft: Draft, site: Site): Draft {
  const stored = storedRanges(draft.message);
  const { start } = draft.parity[0];
  const rivals = upTo(LONGEST_SPARE)
    .map((bytes) => bytesFrom(start - 8 * bytes, bytes))
    .filter((spare) => spare.start >= endOf(stored) && isOpen(site, [spare]))
    .flatMap((spare) => [
      [...stored, spare],
      [spare, ...stored],
    ])
    .map((message) => ({ ...draft, message: joinAdjacent(message) }));
  const supports = [draft, ...rivals].map((each) => agreementOn(each, site.survey.pages).support);
  return [draft, ...rivals][supports.indexOf(Math.max(...supports))];
}

/** Spare bytes that open the OOB or one of its stretches, follow inline parity, or are gathered at the page's end. */
function sparesAt(site: Site): Range[] {
  const stretches = intersect(site.free, [oobOf(site)]);
  const count = site.survey.geometry.pageSize / STEP;
  const opening = sliceStream(stretches, 0, 8 * 24).flatMap(({ start, end }) =>
    upTo((end - start) >> 3).map((i) => start + 8 * (i - 1)),
  );
  const afterParity = upTo(MOST_STRENGTH).map(
    (t) => site.start + 8 * (STEP + Math.ceil((t * SYMBOL_BITS) / 4)),
  );
  const resuming = intersect(site.free, [bytesFrom(site.start + 8 * STEP, 32)])
    .concat(stretches.slice(0, 2), stretches.slice(-2))
    .map(({ start }) => start);
  const starts = new Set([...opening, ...afterParity, ...resuming]);
  return upTo(16)
    .flatMap((bytes) => {
      const gathered = stretches.slice(-2).map(({ end }) => end - 8 * count * bytes);
      return [...starts, ...gathered].map((start) => bytesFrom(start, bytes));
    })
    .filter((spare) => spare.start % 8 === 0 && spare.end <= pageBits(site) && isOpen(site, [spare]));
}

function messagesAt(site: Site, spares: readonly Range[]): MessagePart[][] {
  const extras = upTo(LONGEST_SPARE);
  const data = [...sectors(site, STEP), ...sectors(site, STEP / 2), ...upToConstants(site)];
  return [
    ...data,
    ...extras.flatMap((bytes) => [
      ...take(site, site.start, STEP + bytes),
      ...take(site, site.start + 8 * bytes, STEP),
    ]),
    ...data.flatMap((head) =>
      extras.flatMap((bytes) => [
        [...head, ...hole(bytes)],
        [...hole(bytes), ...head],
      ]),
    ),
    ...sectors(site, STEP).flatMap((head) =>
      spares.flatMap((spare) =>
        spare.start < endOf(head)
          ? []
          : [
              [...head, spare],
              [spare, ...head],
            ],
      ),
    ),
  ].filter((message) => bitLength(message) < 8 * (2 ** SYMBOL_BITS - 2 * MOST_STRENGTH));
}

function paritiesAt(site: Site, strength?: number): (Packing & { range: Range })[] {
  const opening = sliceStream(
    intersect(site.free, [oobOf(site)]),
    0,
    8 * (64 + (16 * site.survey.geometry.pageSize) / STEP),
  );
  const near = [
    bytesFrom(site.start + 4 * STEP, 48),
    bytesFrom(site.start + 8 * (STEP - 24), 112),
    ...opening,
  ];
  const most = Math.min(MOST_STRENGTH, Math.floor((8 * overheadOf(site, STEP).varying) / (2 * SYMBOL_BITS)));
  return intersect(site.free, union(near)).flatMap(({ start, end }) =>
    (strength ? [strength] : upTo(most)).flatMap((t) => {
      const bytes = Math.ceil((2 * t * SYMBOL_BITS) / 8);
      return upTo(((end - start) >> 3) - bytes + 1).flatMap((i) =>
        ENDS.flatMap((slotOrder) =>
          (['little-endian', 'big-endian'] as const).map((packing) => ({
            t,
            slotOrder,
            packing,
            range: bytesFrom(start + 8 * (i - 1), bytes),
          })),
        ),
      );
    }),
  );
}

/** The parity at α, divided by the α^2t that the message is multiplied by. */
function parityValue(
  field: Field,
  { t, slotOrder, packing, range }: Packing & { range: Range },
  page: Uint8Array,
): number {
  let value = 0;
  for (let slot = 0, bit = range.start; slot < 2 * t; slot++, bit += SYMBOL_BITS) {
    const [first, second] = [page[bit >> 3], page[(bit >> 3) + 1]];
    const symbol =
      packing === 'little-endian'
        ? (first | (second << 8)) >> (bit & 7)
        : ((first << 8) | second) >> (16 - SYMBOL_BITS - (bit & 7));
    if ((symbol & field.order) === 0) continue;
    value ^=
      field.exp[
        field.log[symbol & field.order] +
          field.order +
          (slotOrder === 'lowest-first' ? slot - 2 * t : -1 - slot)
      ];
  }
  return value;
}

/** A message's value at α in each page, from the pages' prefix sums. */
function messageValuer(field: Field, pages: readonly Uint8Array[], dataOrder: ReedSolomonCode['dataOrder']) {
  const sign = dataOrder === 'lowest-first' ? 1 : -1;
  const prefixes = pages.map((page) => {
    const sums = new Uint16Array(page.length + 1);
    for (let at = 0; at < page.length; at++)
      sums[at + 1] = sums[at] ^ field.multiply(page[at], field.power(sign * at));
    return sums;
  });
  return (message: readonly MessagePart[]): number[] => {
    const values = pages.map(() => 0);
    let degree = sign > 0 ? 0 : bitLength(message) / 8 - 1;
    for (const part of message) {
      if (!isFill(part)) {
        const scale = field.power(degree - (sign * part.start) / 8);
        prefixes.forEach(
          (sums, i) => (values[i] ^= field.multiply(sums[part.start / 8] ^ sums[part.end / 8], scale)),
        );
      }
      degree += (sign * bitLength([part])) / 8;
    }
    return values;
  };
}

function joinValues(
  site: Site,
  field: Field,
  pages: readonly Uint8Array[],
  messageGuesses: readonly MessagePart[][],
  parityGuesses: ReturnType<typeof paritiesAt>,
): Draft | undefined {
  const parities = parityGuesses.map((guess) => ({
    guess,
    values: pages.map((page) => parityValue(field, guess, page)),
  }));
  const messages = ENDS.flatMap((dataOrder) => {
    const valuesOf = messageValuer(field, pages, dataOrder);
    return messageGuesses.map((message) => ({ message, dataOrder, values: valuesOf(message) }));
  });

  const random = new Random(site.start);
  const byKey = new Map<number, (typeof parities)[number]>();
  const tried = new Set<string>();
  let best: { draft: Draft; support: number } | undefined;
  for (let triple = 0; triple < TRIPLES && !best; triple++) {
    const [a, b, c] = [...pages.keys()]
      .map((i) => [random.uint32(), i])
      .sort((x, y) => x[0] - y[0])
      .map(([, i]) => i);
    const keyOf = ({ values }: Valued<object>) =>
      ((values[a] ^ values[b]) << SYMBOL_BITS) | (values[a] ^ values[c]);
    byKey.clear();
    for (const parity of parities) byKey.set(keyOf(parity), parity);
    for (const [index, guess] of messages.entries()) {
      const parity = byKey.get(keyOf(guess));
      if (!parity) continue;
      const constant = guess.values[a] ^ parity.values[a];
      const agreeing = new Set(guess.values.filter((value, i) => (value ^ parity.values[i]) === constant));
      const { range, ...packing } = parity.guess;
      const name = `${index} ${range.start}`;
      if (agreeing.size < Math.min(6, pages.length - 1) || tried.has(name)) continue;
      tried.add(name);
      for (const firstRoot of [1, 0]) {
        const code: ReedSolomonCode = {
          kind: 'rs',
          poly: field.poly,
          firstRoot,
          dataOrder: guess.dataOrder,
          ...packing,
        };
        const draft = {
          code,
          message: guess.message,
          parity: [{ start: range.start, end: range.start + reedSolomonParityBits(code) }],
        };
        const agreement = agreementOn(draft, site.survey.pages);
        const overlaps = bitLength(union(rangesOf(draft))) < bitLength(rangesOf(draft));
        if (!overlaps && isSupported(agreement) && agreement.support > (best?.support ?? 0))
          best = { draft, support: agreement.support };
      }
    }
  }
  return best?.draft;
}
