/** Turns a guess at a worn codeword, whose polynomial is known, into exactly that codeword. */
import { degreeOf, fieldOf } from '../../../codes/field';
import { heal, LEAST_STRENGTH, type Shape } from '../../bch/heal';
import { Root } from '../../bch/root';
import { hasRoot } from '../../bch/word';
import { agreementOn, type Draft, isSupported } from '../../sample/draft';
import { pageBits, type Site, upTo } from '../../sample/site';
import { findAlpha } from '../bch/identify';
import { polish } from '../bch/polish';
import { bchFamily } from './fits';
import { guessesAt } from './shapes';

/** In bytes. A byte too many or too few is about four more flips, so a guess may pass with its ends this far off. */
const FURTHEST_END = 4;
/** In bits: the guesses at a regular page, at an odd codeword, and at one that is left over once the rest are known. */
const RARITIES = [7, 13, 17];
/** Of so many pages, one has been healed. */
const REFERENCES = 6;

/** The shape with one of its outer ends moved: the start by bytes, and the end by bits. */
function nearShapes(shape: Shape, site: Site): Shape[] {
  const { word } = shape;
  const [first, last] = [word[0], word[word.length - 1]];
  const moves = (count: number) => upTo(count).flatMap((move) => [move, -move]);
  const words = [
    ...moves(FURTHEST_END).map((bytes) => word.with(0, { ...first, start: first.start + 8 * bytes })),
    ...moves(8 * FURTHEST_END).map((bits) => word.with(-1, { ...last, end: last.end + bits })),
  ];
  return words
    .filter((each) => each.every(({ start, end }) => start >= 0 && start < end && end <= pageBits(site)))
    .map((each) => ({ ...shape, word: each }));
}

function settle(site: Site, poly: number, guesses: readonly Shape[]): Draft | undefined {
  const { pages } = site.survey;
  const rough = heal(
    poly,
    guesses.filter(({ strength }) => strength >= LEAST_STRENGTH),
    pages,
  );
  const shape = rough && heal(poly, [rough, ...nearShapes(rough, site)], pages);
  if (!shape) return undefined;
  const alpha = new Root(fieldOf(poly));
  const cleanLike = (reference: Uint8Array) =>
    pages.filter((page) => page !== reference && hasRoot(alpha, shape.word, [reference, page]));
  const clean = pages
    .slice(0, REFERENCES)
    .map((reference) => [reference, ...cleanLike(reference)])
    .reduce((a, b) => (b.length > a.length ? b : a));
  const match = { word: shape.word, clean };
  // Any root of the generator shows few flips, but α shows the whole code.
  const truePoly = site.claimed.length === 0 && clean.length > 1 ? findAlpha(alpha, match).field.poly : poly;
  if (truePoly !== poly) return healAt(site, truePoly, shape);
  const draft = polish(alpha, match, site);
  return draft && isSupported(agreementOn(draft, pages)) ? draft : undefined;
}

/** Heals the codeword at a site in the site's own pages. `hit` is a guess that has shown the polynomial. */
export function healAt(site: Site, poly: number, hit?: Shape): Draft | undefined {
  for (const mostBits of hit ? RARITIES.slice(0, 2) : RARITIES) {
    const draft = settle(site, poly, [
      ...(hit ? [hit] : []),
      ...guessesAt(site, [bchFamily(degreeOf(poly))], mostBits),
    ]);
    if (draft) return draft;
  }
  return undefined;
}
