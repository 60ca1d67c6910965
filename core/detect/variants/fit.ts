import { degreeOf } from '../../codes/field';
import type { Layout } from '../../layout/model';
import { measureEvidence, type SamplePage } from '../evidence';
import { isCredible, tryLayout, type Trial } from '../rank';
import { fitBch } from './fit-bch';
import { fitHamming } from './fit-hamming';
import { mayDecode, wornCodings } from './fit-worn';
import { BIT_ORDERS, commonPolynomials, MASKINGS, type Reach } from './usual';

export type { Reach };

const FIRST_LOOK = 8;

export function decodesSome(layout: Layout, pages: readonly SamplePage[]): boolean {
  return mayDecode(layout, pages) && measureEvidence(layout, pages.slice(0, FIRST_LOOK)).distinct > 0;
}

/** Tries a layout on a few pages, and on the rest only if something decodes. */
export function tryPromising(layout: Layout, pages: readonly SamplePage[]): Trial | undefined {
  if (!decodesSome(layout, pages)) return undefined;
  const trial = tryLayout(layout, pages);
  return isCredible(trial.evidence) ? trial : undefined;
}

/** Keeps a layout's positions and strength, and takes the rest of its code from codewords without flips. */
export function fitCode(layout: Layout, pages: readonly SamplePage[], reach: Reach): Trial | undefined {
  const { code } = layout;
  if (!code || code.kind === 'rs') return undefined;
  const fitted = code.kind === 'bch' ? fitBch(layout, code, pages, reach) : fitHamming(layout, code, pages);
  const trial = fitted && tryLayout(fitted, pages);
  return trial && isCredible(trial.evidence) ? trial : undefined;
}

/** The usual polynomials, bit orders and masks. On a worn chip no codeword is clean, and only decoding tells. */
export function commonCodings(layout: Layout): Layout[] {
  const { code } = layout;
  if (!code) return [];
  const codes =
    code.kind === 'bch' ? commonPolynomials(degreeOf(code.poly)).map((poly) => ({ ...code, poly })) : [code];
  return codes.flatMap((other) =>
    BIT_ORDERS.flatMap((order) =>
      MASKINGS.map((masking) => ({
        ...layout,
        ...masking,
        code: other,
        messageOrder: order,
        parityOrder: order,
      })),
    ),
  );
}

function firstThatDecodes(codings: Iterable<Layout>, pages: readonly SamplePage[]): Trial | undefined {
  for (const coding of codings) {
    const trial = tryPromising(coding, pages);
    if (trial) return trial;
  }
  return undefined;
}

/** Like `fitCode`, but from codewords with flips. It finds no mask but the erased one. */
export function fitWornCode(layout: Layout, pages: readonly SamplePage[], reach: Reach): Trial | undefined {
  const { code } = layout;
  if (code?.kind !== 'bch') return undefined;
  if (reach === 'all') return firstThatDecodes(wornCodings(layout, code, pages), pages);
  const uninverted = commonCodings(layout).filter((coding) => !coding.invertMessage && !coding.invertParity);
  return firstThatDecodes(uninverted, pages);
}

/** Every way to fit a code, the cheapest first. */
export function fitCodeThoroughly(layout: Layout, pages: readonly SamplePage[]): Trial | undefined {
  return (
    fitCode(layout, pages, 'common') ??
    fitCode(layout, pages, 'all') ??
    firstThatDecodes(commonCodings(layout), pages) ??
    fitWornCode(layout, pages, 'all')
  );
}
