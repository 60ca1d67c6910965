/** Where a driver gives only a slot for each step's parity, these are the ways in which a BCH code may fill it. */
import type { Layout } from '../core/layout/model';
import { bitLength, sliceStream } from '../core/layout/ranges';
import { defaultPolynomial } from '../core/codes/field';
import { bch } from './parts';

type Slotted = Partial<Layout> & Pick<Layout, 'codewords'>;

/** For each field whose parity fits the slots: with the padding after the parity, and then before it. */
export function codesInSlots(slotted: Slotted, t: number, degrees = [13, 14]): Partial<Layout>[] {
  const slotBits = bitLength(slotted.codewords[0].parity);
  const fitting = degrees.filter((m) => m * t <= slotBits);
  const withPadding = (m: number, before: number) => ({
    ...slotted,
    code: bch(t, defaultPolynomial(m)),
    codewords: slotted.codewords.map(({ message, parity }) => ({
      message,
      parity: sliceStream(parity, before),
    })),
  });
  return [
    ...fitting.map((m) => withPadding(m, 0)),
    ...fitting.filter((m) => m * t < slotBits).map((m) => withPadding(m, slotBits - m * t)),
  ];
}
