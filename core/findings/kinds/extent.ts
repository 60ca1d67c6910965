/** A dump that ends too soon. */
import { countOf } from '../../figures';
import { kind } from '../kind';
import type { Fate } from './decoding';

export const EXTENT_KINDS = {
  'cut-page': kind<{ strayBytes: number; pageSize: number; oobSize: number }>({
    severity: 'warning',
    say: ({ strayBytes, pageSize, oobSize }) =>
      `The dump ends ${countOf(strayBytes, 'byte')} into a page of ${pageSize}+${oobSize}. ` +
      'That last page is not decoded, and every whole page is. If the dump is complete, check the page ' +
      'and OOB sizes, and whether it has a header or a trailer.',
  }),

  'cut-block': kind<{ pages: number; pagesPerBlock: number }>({
    severity: 'warning',
    say: ({ pages, pagesPerBlock }) =>
      `The last block is cut short: it has ${pages} of ${pagesPerBlock} pages. Every whole page is used.`,
  }),

  'cut-partition': kind<{ pageCount: number; missingPages: number; fate?: Fate }>({
    code: 'clamped',
    severity: 'fault',
    say({ pageCount, missingPages, fate }, { partition, option }) {
      const where =
        pageCount > 0
          ? `inside partition "${partition}", ${countOf(missingPages, 'page')} short`
          : `before partition "${partition}"`;
      const outcome = {
        withheld: ` It is left out; ${option('keepGoing')} gives the pages that are there.`,
        written: ' Its file holds only the pages that are there.',
        copied: '',
      };
      return `The dump ends ${where}.${fate ? outcome[fate] : ''}`;
    },
  }),
};
