/**
 * The decoding kernel, in AssemblyScript with WebAssembly SIMD. It knows no layout: it follows a plan of
 * runs, moves and tables that `../plan` has prepared, and allocates nothing.
 *
 * Every code here is linear, so a codeword is judged by the difference between the parity that its message
 * calls for and the parity that is stored. Inversion, masks and constant message bytes only add a constant
 * to that difference, and the plan supplies it. No difference means clean. Otherwise:
 *
 *   1. The difference, as a polynomial, is evaluated at the generator's roots: the syndromes S_j.
 *      If the errors lie at degrees e_i, then S_j is the sum of their values times X_i^j, with X_i = α^e_i.
 *   2. Berlekamp-Massey finds the shortest recurrence that yields the syndromes. Its polynomial, the
 *      locator, has the X_i as roots (locator.ts).
 *   3. The roots come in closed form up to degree 4 (roots.ts), and by splitting above that (split.ts).
 *   4. The correction stands only if there are as many distinct roots as the locator's degree, and each
 *      names a bit that is stored (flips.ts). Until then the page is not touched.
 */
export { decodePages, extractPages } from './pages';
export { forgetCode } from './resident';

/** The first address that the kernel does not use itself. */
export function freeMemory(): usize {
  return __heap_base;
}
