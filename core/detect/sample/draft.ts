import { xorInto } from '../../binary/bits';
import { encoderOf } from '../../codes/codes';
import type { Code, MessagePart, Range } from '../../layout/model';
import { bitLength, isFill, sliceStream, storedRanges } from '../../layout/ranges';
import { memoize } from '../../memoize';
import { heal, LEAST_STRENGTH } from '../bch/heal';
import { wordOf } from '../bch/word';
import { gather } from './words';
import type { Site } from './site';

/**
 * A codeword as far as differences of pages show it. They cannot see constant bytes, so it may have more or
 * fewer of those at its start, and a fill stands for constant bytes whose place and value are still open.
 * Its pages are read with the first bit of each byte on top.
 */
export interface Draft {
  readonly code: Code;
  readonly message: readonly MessagePart[];
  readonly parity: readonly Range[];
}

/**
 * Finds the codeword at a site. `guesses` carry on the pattern of other codewords, but do not hold as they are.
 * It need not look beyond a draft that `isGood`.
 */
export type Locator = (
  site: Site,
  guesses: readonly Draft[],
  isGood?: (draft: Draft) => boolean,
) => Draft | undefined;

export function hole(bytes: number): MessagePart[] {
  return bytes > 0 ? [{ fill: 0xff, bytes }] : [];
}

export function rangesOf({ message, parity }: Pick<Draft, 'message' | 'parity'>): Range[] {
  return [...storedRanges(message), ...parity];
}

/** Constant bytes leave no trace at the end of a message that has the highest degree. As a rule that is its start. */
export const growsAtEnd = ({ code }: Draft) => code.kind === 'rs' && code.dataOrder === 'lowest-first';

/** The longest range of a message, which holds its data. */
export function dataOf({ message }: Pick<Draft, 'message'>): Range {
  return storedRanges(message).reduce((a, b) => (b.end - b.start > a.end - a.start ? b : a));
}

const cachedEncoder = memoize(16, (code: Code) => JSON.stringify(code), encoderOf);

/** The parity that a message should have, with its fills as they are or as `fillAs`. */
export function computedParity({ code, message }: Draft, page: Uint8Array, fillAs?: number): Uint8Array {
  const fills = message.filter(isFill);
  const padding = -bitLength(message) & 7;
  // The fills, and the zeros that round the message up to bytes, are laid out behind the page.
  const source = new Uint8Array(page.length + 1 + bitLength(fills) / 8);
  source.set(page);
  let next = page.length + 1;
  const ranges = message.map((part) => {
    if (!isFill(part)) return part;
    source.fill(fillAs ?? part.fill, next, (next += part.bytes));
    return { start: 8 * (next - part.bytes), end: 8 * next };
  });
  const zeros = { start: 8 * page.length, end: 8 * page.length + padding };
  return cachedEncoder(code)(gather(source, [zeros, ...ranges], 'msb'));
}

/** The stored parity XOR the computed one. It is the same in all pages without flips, whatever the mask. */
export function residual(draft: Draft, page: Uint8Array): Uint8Array {
  const bytes = gather(page, draft.parity, 'msb');
  xorInto(bytes, computedParity(draft, page));
  return bytes;
}

interface Agreement {
  /** The pages in which the codeword has no flips. */
  readonly clean: readonly Uint8Array[];
  /** How many different parities those have. Only different ones speak for a draft. */
  readonly support: number;
  /** How many different parities all pages have. */
  readonly variety: number;
}

export function agreementOn(draft: Draft, pages: readonly Uint8Array[]): Agreement {
  const groups = new Map<string, { clean: Uint8Array[]; parities: Set<string> }>();
  const all = new Set<string>();
  for (const page of pages) {
    const key = residual(draft, page).join();
    const parity = gather(page, draft.parity, 'msb').join();
    const group = groups.get(key) ?? { clean: [], parities: new Set() };
    groups.set(key, group);
    group.clean.push(page);
    group.parities.add(parity);
    all.add(parity);
  }
  const best = [...groups.values()].reduce((a, b) =>
    (b.parities.size - a.parities.size || b.clean.length - a.clean.length) > 0 ? b : a,
  );
  const support = best.parities.size;
  return {
    clean: best.clean,
    support:
      support >= 4 && overshoots(draft, best.clean, Math.min(8, Math.ceil(END_ODDS_BITS / (support - 1))))
        ? 0
        : support,
    variety: all.size,
  };
}

/** The odds against a true parity ending on bits that are the same in all pages, as a logarithm to base 2. */
const END_ODDS_BITS = 12;

/** A codeword that is moved on into constant bits still holds, but its parity then ends on so many of them. */
function overshoots({ code, parity }: Draft, clean: readonly Uint8Array[], bits: number): boolean {
  const last = sliceStream(parity, bitLength(parity) - (code.kind === 'bch' ? bits : 8));
  return code.kind !== 'hamming' && new Set(clean.map((page) => gather(page, last, 'msb')[0])).size === 1;
}

export function isSupported({ support, variety }: Agreement): boolean {
  return support >= Math.max(3, 0.25 * variety);
}

/** The first of those that hold in the most pages, if any holds. */
export function bestSupported(drafts: readonly Draft[], pages: readonly Uint8Array[]): Draft | undefined {
  const supports = drafts.map((draft) => {
    const agreement = agreementOn(draft, pages);
    return isSupported(agreement) ? agreement.support : 0;
  });
  return drafts[supports.indexOf(Math.max(1, ...supports))];
}

/** Whether too few codewords are clean for a search, which needs four such pages at a time. */
export function isWorn({ support, variety }: Agreement): boolean {
  return support < variety / 2;
}

/** Takes the flips out of the codeword that one of `guesses` comes near, in place. They have one code. */
export function healLikeliest(guesses: readonly Draft[], pages: readonly Uint8Array[]): boolean {
  const code = guesses.at(0)?.code;
  if (code?.kind !== 'bch' || code.t < LEAST_STRENGTH) return false;
  const shapes = guesses.map(({ message, parity }) => ({
    word: wordOf([...message, ...parity]),
    strength: code.t,
  }));
  return heal(code.poly, shapes, pages) !== undefined;
}

/** Like `agreementOn`, but where few pages agree it first heals them in place. */
export function healedAgreement(draft: Draft, pages: readonly Uint8Array[]): Agreement {
  const agreement = agreementOn(draft, pages);
  return isWorn(agreement) && healLikeliest([draft], pages) ? agreementOn(draft, pages) : agreement;
}
