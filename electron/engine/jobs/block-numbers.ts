/** Whether the blocks of a layout say where they belong. */
import type { Candidate, GeometryHints } from '../../../core/detect/result';
import type { Layout } from '../../../core/layout/model';
import { type Region, selectRegions, totalBytes } from '../../../core/volume';
import type { Job } from '../pool/job';
import type { Dump } from '../source';
import { shareLayout } from '../worker/shared-layout';

/** The region's layout with the block number that its content confirms, if there is one. */
export async function numberedLayout(
  job: Job,
  dump: Dump,
  { layout, firstPage, pageCount }: Region,
  mayResize = false,
): Promise<Layout | undefined> {
  if (layout.geometry.oobSize === 0) return undefined;
  const range = { firstPage, pageCount };
  return job.task('proposeNumbers', { dump, shared: shareLayout(layout), range, mayResize });
}

/**
 * The last step of detection. It gives the candidate, and after it the same in logical order if its blocks are numbered.
 * `dump` is in the form of the candidate's config. Its largest partition is looked at.
 */
export async function inBothOrders(
  job: Job,
  dump: Dump,
  candidate: Candidate,
  hints: GeometryHints,
): Promise<Candidate[]> {
  const { config, preset } = candidate;
  const [region] = selectRegions(config, dump.size).sort((a, b) => totalBytes([b]) - totalBytes([a]));
  if (!region) return [candidate];
  const mayResize =
    hints.pagesPerBlock === undefined && config.partitions.length === 1 && region.partition.endBlock === -1;
  const found = await numberedLayout(job, dump, region, mayResize);
  const under = (layout: Layout): Candidate => ({
    ...candidate,
    ...(preset &&
      layout.geometry.pagesPerBlock !== region.layout.geometry.pagesPerBlock && {
        preset: {
          ...preset,
          parameters: { ...preset.parameters, pagesPerBlock: layout.geometry.pagesPerBlock },
        },
      }),
    config: { ...config, layouts: config.layouts.map((each) => (each === region.layout ? layout : each)) },
  });
  const { blockNumber, ...unnumbered } = region.layout;
  // A preset's code also serves devices that number no blocks.
  if (!found) return [blockNumber ? under(unnumbered) : candidate];

  const sentence = `Blocks of ${found.geometry.pagesPerBlock} pages are put in the order of a number in their spare bytes.`;
  const logical = { ...under(found), inferred: [...candidate.inferred, sentence] };
  if (blockNumber) return [logical];
  const note = 'The blocks are numbered. This keeps their physical order, and the next candidate sorts them.';
  return [
    { ...under({ ...unnumbered, geometry: found.geometry }), notes: [...candidate.notes, note] },
    {
      ...logical,
      title: `${candidate.title}, blocks in logical order`,
      preset: undefined,
      sortsBlocks: true,
    },
  ];
}
