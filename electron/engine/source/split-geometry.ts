import { InputError } from '../../../core/errors';
import type { PageSizes, UnpackedFile } from './types';

/** Commonest first, since the sizes of two files give only a ratio. */
const PAGE_SIZES = [2048, 4096, 8192, 16384, 512];

/** The geometry of a dump whose OOB is in a file of its own. What is not `given` comes from the files' sizes. */
export function splitGeometry(
  dataSize: number,
  oob: UnpackedFile,
  given: Partial<PageSizes>,
  warnings: string[],
): PageSizes {
  const { path } = oob.facts;
  const fits = (given.pageSize ? [given.pageSize] : PAGE_SIZES)
    .filter((pageSize) => dataSize % pageSize === 0)
    .map((pageSize) => ({ pageSize, oobSize: oob.plan.size / (dataSize / pageSize) }))
    .filter(({ oobSize }) => Number.isInteger(oobSize));

  if (given.oobSize === 0) throw new InputError(`The OOB size is 0, so ${path} has no place. Set --oob.`);
  if (given.pageSize && given.oobSize) {
    if (fits.length > 0 && fits[0].oobSize !== given.oobSize) {
      throw new InputError(
        `The OOB file ${path} holds ${fits[0].oobSize} bytes for each ${given.pageSize}-byte page, not ` +
          `${given.oobSize}. Check that it is whole and belongs to this dump, or change the OOB size.`,
      );
    }
    return { pageSize: given.pageSize, oobSize: given.oobSize };
  }

  const candidates = fits.filter(({ oobSize }) => oobSize === (given.oobSize ?? oobSize));
  if (candidates.length === 0) {
    throw new InputError(
      `The size of the OOB file ${path} does not show how it divides into pages. Give --page and --oob.`,
    );
  }
  const [best, ...others] = candidates.map(({ pageSize, oobSize }) => `${pageSize}+${oobSize}`);
  if (others.length > 0) {
    warnings.push(`Pages of ${best} bytes are assumed. The OOB file would also fit ${others.join(', ')}.`);
  }
  return candidates[0];
}
