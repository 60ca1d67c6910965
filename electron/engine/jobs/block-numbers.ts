/** The last step of detection: whether the blocks of a layout say where they belong. */
import type { Candidate, GeometryHints } from '../../../core/detect/result';
import type { Config, Layout } from '../../../core/layout/model';
import { selectRegions, totalBytes } from '../../../core/volume';
import type { Job } from '../pool/job';
import type { Dump } from '../source';
import { shareLayout } from '../worker/shared-layout';

/** `dump` is in the form of the candidate's config. Its largest partition is looked at. */
export async function withBlockNumbers(
  job: Job,
  dump: Dump,
  candidate: Candidate,
  hints: GeometryHints,
): Promise<Candidate> {
  const { config } = candidate;
  const [region] = selectRegions(config, dump.size).sort((a, b) => totalBytes([b]) - totalBytes([a]));
  if (!region || region.layout.geometry.oobSize === 0) return candidate;
  const mayResize =
    hints.pagesPerBlock === undefined && config.partitions.length === 1 && region.partition.endBlock === -1;
  const range = { firstPage: region.firstPage, pageCount: region.pageCount };
  const found = await job.task('proposeNumbers', {
    dump,
    shared: shareLayout(region.layout),
    range,
    mayResize,
  });
  const replaced = (layout: Layout): Config => ({
    ...config,
    layouts: config.layouts.map((each) => (each === region.layout ? layout : each)),
  });
  // A preset's code also serves devices that number no blocks.
  if (!found)
    return region.layout.blockNumber
      ? { ...candidate, config: replaced({ ...region.layout, blockNumber: undefined }) }
      : candidate;

  const sentence = `Blocks of ${found.geometry.pagesPerBlock} pages are put in the order of a number in their spare bytes.`;
  return { ...candidate, config: replaced(found), inferred: [...candidate.inferred, sentence] };
}
