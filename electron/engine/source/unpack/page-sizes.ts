import type { PageSizes } from '../../../../core/input';

/** Main and OOB bytes together, for the chips most often met. A file of whole such pages is likely a raw dump. */
export const COMMON_RAW_PAGES = [528, 2112, 2176, 4224, 4314, 4320, 4352, 8640, 8936, 17664];
/** The smallest, for an image without its spare. */
const MAIN_BLOCK_BYTES = 16 * 1024;

/** The main bytes may be in a file of their own. */
export function isWholePages(size: number, { pageSize, oobSize }: Partial<PageSizes>): boolean {
  const sizes =
    pageSize && oobSize !== undefined
      ? [pageSize + oobSize, pageSize]
      : [...COMMON_RAW_PAGES, MAIN_BLOCK_BYTES];
  return sizes.some((bytes) => size % bytes === 0);
}
