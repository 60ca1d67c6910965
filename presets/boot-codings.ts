/** Layouts in which the boot area of a chip may be written, whatever the rest of it uses. */
import { InputError } from '../core/errors';
import type { Geometry, Layout } from '../core/layout/model';
import { type PresetParameters, resolvePreset } from '.';

const FCB_FORMS = [{ ecc: 'bch40' }, { ecc: 'bch62' }, { variant: 'randomized' }, { variant: 'imx28' }];
const QUALCOMM_BOOT_VARIANTS = ['boot', 'boot-linux-raw', 'boot-linux-raw-516'];

/** No layout if the controller has no such setting for this chip. */
function layoutsOf(preset: string, parameters: PresetParameters): readonly Layout[] {
  try {
    return resolvePreset(preset, parameters).layouts;
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** For the page that holds a boot ROM's own table. */
export function bootCodings(geometry: Geometry): Layout[] {
  return FCB_FORMS.flatMap((form) => layoutsOf('imx_fcb', { ...geometry, ...form }));
}

/** For whole partitions: the same code as in `layout`, over codewords of another size. */
export function bootVariants({ name, geometry, code, strict, badBlockTable }: Layout): Layout[] {
  if (!code || code.kind === 'hamming') return [];
  const ecc = `${code.kind}${code.t}`;
  return QUALCOMM_BOOT_VARIANTS.flatMap((variant) =>
    ([8, 16] as const).flatMap((busWidth) =>
      layoutsOf('qcom_nandc', { ...geometry, ecc, variant, busWidth }),
    ),
  ).map((layout, index) => ({
    ...layout,
    name: `${name}_boot${index > 0 ? index + 1 : ''}`,
    strict,
    badBlockTable,
  }));
}
