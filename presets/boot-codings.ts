import { InputError } from '../core/errors';
import type { Geometry, Layout } from '../core/layout/model';
import { resolvePreset } from '.';

const FCB_FORMS = [{ ecc: 'bch40' }, { ecc: 'bch62' }, { variant: 'randomized' }, { variant: 'imx28' }];

/** The layouts in which a boot ROM's own table may be written, whatever the rest of the chip uses. */
export function bootCodings(geometry: Geometry): Layout[] {
  return FCB_FORMS.flatMap((form) => {
    try {
      return resolvePreset('imx_fcb', { ...geometry, ...form }).layouts;
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}
