/** The bit orders, masks and polynomials that hardware is known to use. */
import { defaultPolynomial, degreeOf } from '../../codes/field';
import type { BitOrder, Layout } from '../../layout/model';

export const BIT_ORDERS: readonly BitOrder[] = ['msb', 'lsb', 'nibble'];

export const NO_MASK = { invertMessage: false, invertParity: false, parityMask: 'none' } as const;

/** The ways to store parity that have a name, the commonest first. */
export const MASKINGS: readonly Pick<Layout, keyof typeof NO_MASK>[] = [
  NO_MASK,
  { ...NO_MASK, parityMask: 'erased' },
  { ...NO_MASK, invertParity: true },
  { ...NO_MASK, invertMessage: true },
];

const OTHER_POLYNOMIALS_IN_USE = [0x25af, 0x4443, 0x5803];

export function commonPolynomials(m: number): number[] {
  return [defaultPolynomial(m), ...OTHER_POLYNOMIALS_IN_USE.filter((poly) => degreeOf(poly) === m)];
}

/** `common` tries the few polynomials that are known from hardware, and `all` every primitive one. */
export type Reach = 'common' | 'all';
