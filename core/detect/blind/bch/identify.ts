import type { BchCode } from '../../../layout/model';
import { LIMITS } from '../../../limits';
import { inverseModulo, minimalPolynomial, Root } from './root';
import type { Match } from './scan';
import { syndrome } from './word';

/** A code of strength 1 has one root, so only further pages can tell it from chance. */
const PAGES_TO_TRUST_ONE_ROOT = 10;

/**
 * The code behind a match. Any root of the generator matches, so the one that was tried may be any odd power
 * of the code's α. The true α is the one with the longest run of odd powers that are all roots.
 */
export function identifyCode(root: Root, match: Match): BchCode | undefined {
  const { field } = root;
  let best = { t: 0, step: root.step };
  for (let power = 1; power < 2 * LIMITS.bchStrength; power += 2) {
    const inverse = inverseModulo(power, field.order);
    if (inverse === undefined) continue;
    const step = (root.step * inverse) % field.order;
    const t = countRoots(new Root(field, step, root.order), match, LIMITS.bchStrength);
    if (t > best.t) best = { t, step };
  }
  const isSure = best.t > 1 || match.cleanPages.length >= PAGES_TO_TRUST_ONE_ROOT;
  return isSure ? { kind: 'bch', t: best.t, poly: minimalPolynomial(field, best.step) } : undefined;
}

/** How many of α, α³, α⁵ and so on are roots of the match's differences, up to `most`. */
export function countRoots(alpha: Root, { word, cleanPages }: Match, most: number): number {
  const [reference, ...others] = cleanPages.slice(0, 3);
  for (let count = 0; count < most; count++) {
    const root = new Root(alpha.field, alpha.logOfPower(2 * count + 1), alpha.order);
    const expected = syndrome(root, reference, word);
    if (others.some((page) => syndrome(root, page, word) !== expected)) return count;
  }
  return most;
}
