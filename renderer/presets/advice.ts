import { InputError } from '../../core/errors';
import type { PresetParameters } from '../../presets';
import { adviseEcc, type Advice, type EccNeed } from '../../presets/advisor';

/** A controller's modes for a chip, whichever of them is chosen. Undefined if none suits its page sizes. */
export function adviceFor(name: string, parameters: PresetParameters, need?: EccNeed): Advice | undefined {
  for (const ecc of [parameters.ecc, undefined]) {
    try {
      return adviseEcc(name, { ...parameters, ecc }, need);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}
