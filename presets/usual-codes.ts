/** The quick first try at a code of which only the positions and the strength are known. */
import type { SamplePage } from '../core/detect/evidence';
import type { Trial } from '../core/detect/rank';
import { fitCode, tryPromising } from '../core/detect/variants/fit';
import type { Layout, ReedSolomonCode } from '../core/layout/model';

const ENDS = ['highest-first', 'lowest-first'] as const;

/** Nothing reads a Reed-Solomon code off the parity at known positions, so its usual forms are decoded in turn. */
function* reedSolomonForms(layout: Layout, code: ReedSolomonCode): Generator<Layout> {
  const codes = [0, 1].flatMap((firstRoot) =>
    ENDS.flatMap((dataOrder) =>
      ENDS.flatMap((slotOrder) =>
        (['big-endian', 'little-endian'] as const).map((packing) => ({
          ...code,
          firstRoot,
          dataOrder,
          slotOrder,
          packing,
        })),
      ),
    ),
  );
  for (const parityMask of ['none', 'erased'] as const) {
    for (const form of codes) yield { ...layout, parityMask, code: form };
  }
}

export function fitUsualCode(layout: Layout, pages: readonly SamplePage[]): Trial | undefined {
  if (layout.code?.kind !== 'rs') return fitCode(layout, pages, 'common');
  for (const form of reedSolomonForms(layout, layout.code)) {
    const trial = tryPromising(form, pages);
    if (trial) return trial;
  }
  return undefined;
}
