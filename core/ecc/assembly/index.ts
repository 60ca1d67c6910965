/**
 * The decoding kernel, in AssemblyScript with WebAssembly SIMD. It knows no layout: it follows a plan of
 * runs, moves and tables that `../plan` has prepared, and allocates nothing.
 *
 * Every code here is linear. Inversion, masks and constant message bytes therefore only add a constant to the
 * stored parity, and once the plan's constant has taken that off, they need no further thought. Hamming then
 * compares parities (hamming.ts). For BCH and Reed-Solomon:
 *
 *   1. The codeword, as a polynomial, is evaluated at the generator's roots: the syndromes S_j. All zero means
 *      clean. If errors lie at degrees e_i, then S_j is the sum of their values times X_i^j, with X_i = α^e_i.
 *   2. Berlekamp-Massey finds the shortest recurrence that yields the syndromes. Its polynomial, the
 *      locator, has the X_i as roots (locator.ts).
 *   3. The roots come in closed form up to degree 4 (roots.ts), and by splitting above that (split.ts).
 *   4. The correction stands only if there are as many distinct roots as the locator's degree, and each
 *      names a bit that is stored (flips.ts). Until then the page is not touched.
 */
export { decodePages, extractPages } from './pages';
export { forgetTables } from './resident';

/** The first address that the kernel does not use itself. */
export function freeMemory(): usize {
  return __heap_base;
}
