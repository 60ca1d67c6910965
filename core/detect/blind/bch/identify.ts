import { bchParityBits } from '../../../codes/bch';
import { fieldOf } from '../../../codes/field';
import type { BchCode } from '../../../layout/model';
import { LIMITS } from '../../../limits';
import { inverseModulo, minimalPolynomial, Root } from '../../bch/root';
import { hasRoot, type Match } from '../../bch/word';

/** Powers far beyond any code's roots, and no conjugates of those. */
const UNRELATED_POWERS = [-1, -3];

/** Whether a match holds at any root, as bytes that merely repeat other bytes do. */
export function isEcho(root: Root, { word, clean }: Match): boolean {
  return UNRELATED_POWERS.every((power) => hasRoot(root.power(power), word, clean.slice(0, 3)));
}

/**
 * The code's α. Any root of the generator matches, so the one that was tried may be any odd power of α. The
 * true α is the one with the longest run of odd powers that are all roots.
 */
export function findAlpha(root: Root, match: Match): Root {
  let best = { count: 0, alpha: root };
  for (let power = 1; power < 2 * LIMITS.bchStrength; power += 2) {
    const inverse = inverseModulo(power, root.order);
    if (inverse === undefined) continue;
    const alpha = root.power(inverse);
    const count = countRoots(alpha, match);
    if (count > best.count) best = { count, alpha };
  }
  return new Root(fieldOf(minimalPolynomial(root.field, best.alpha.step)));
}

/** The code whose roots a match has, for an α that is its field's x. */
export function codeOf(alpha: Root, match: Match): BchCode {
  const code: BchCode = { kind: 'bch', t: countRoots(alpha, match), poly: alpha.field.poly };
  const weaker = { ...code, t: code.t - 1 };
  // Two strengths can share a generator, and controllers offer the even one.
  return code.t % 2 === 1 && code.t > 1 && bchParityBits(weaker) === bchParityBits(code) ? weaker : code;
}

/** How many of α, α³, α⁵ and so on are roots. */
function countRoots(alpha: Root, { word, clean }: Match): number {
  const pages = clean.slice(0, 4);
  let count = 0;
  while (count < LIMITS.bchStrength && hasRoot(alpha.power(2 * count + 1), word, pages)) count++;
  return count;
}
