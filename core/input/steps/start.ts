/** Puts a dump of part of a chip at its address, so that block numbers and partitions are the chip's. */
import { InputError } from '../../errors';
import { LIMITS } from '../../limits';
import type { PageSizes, SourcePlan } from '../plan';
import { bytes, type Stage, type StepContext, wrapStreams } from '../step';
import { placePages } from './place';

/** The pages before `address`, which counts main bytes, are missing. */
export function startingAt(plan: SourcePlan, address: number, { pageSize, oobSize }: PageSizes) {
  const [page, pageBytes] = [address / pageSize, pageSize + oobSize];
  if (!Number.isInteger(page) || address > LIMITS.inflatedDumpBytes)
    throw new InputError(
      `A dump cannot start at ${address}: that is not the address of a page of ${pageSize} bytes.`,
    );
  const count = Math.floor(plan.size / pageBytes);
  const [runs, gaps] = [[{ page, stored: 0, count }], [{ start: 0, end: page * pageBytes }]];
  return placePages(plan, { pageSize, oobSize, pageCount: page + count, runs, gaps });
}

export const start = {
  settings: {
    start: bytes({
      flag: '--start',
      label: 'Starts at',
      help: "the first page's address on the chip, counted without OOB",
      describe: (address) => `the first ${address} bytes of the chip left out`,
      pageSizes: () => 'needs',
    }),
  },

  apply(stage: Stage, { start: address }: { start?: number }, { given }: StepContext): Stage {
    if (!address) return stage;
    const { pageSize, oobSize } = stage.told ?? given;
    if (pageSize === undefined || oobSize === undefined)
      throw new InputError(
        '--start counts in pages, so it needs the page and OOB sizes: add --page and --oob.',
      );
    const used = { pageSize, oobSize };
    return { ...wrapStreams(stage, ({ plan }) => startingAt(plan, address, used)), used };
  },
};
