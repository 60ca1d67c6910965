/** What follows a pass over the pages: the checksums of images, and the rescue of what the ECC could not correct. */
import type { Config } from '../../../core/layout/model';
import { LIMITS } from '../../../core/limits';
import { type ChecksumCounts, sumChecksums } from '../../../core/results/content';
import { partitionPlan, type Rescue } from '../../../core/volume';
import type { Job } from '../pool/job';
import type { Dump } from '../source';
import type { RescueInput } from '../worker/content';
import type { PartitionTally } from './partition-tally';
import { orderAsContent } from './plan';

const IMAGES_PER_TASK = 16;

export async function checkImages(job: Job, dump: Dump, config: Config, tallies: readonly PartitionTally[]) {
  const holding = tallies.filter(({ content }) => content?.imageStarts.length);
  const unordered = holding.map(({ region }) => ({ ...region, order: undefined }));
  const regions = await orderAsContent(job, dump, { config }, unordered);
  const work = holding.flatMap((tally, i) => {
    const { content, region } = tally;
    if (!content) return [];
    const plan = (content.imagePlan = partitionPlan(regions[i]));
    return Array.from({ length: Math.ceil(content.imageStarts.length / IMAGES_PER_TASK) }, (_, part) => {
      const blocks = content.imageStarts.slice(part * IMAGES_PER_TASK, (part + 1) * IMAGES_PER_TASK);
      return { content, input: { ...tally.slice(region), plan, blocks } };
    });
  });
  let done = 0;
  for await (const [{ content }, testimonies] of job.inOrder(work, ({ input }) =>
    job.task('checkImages', input),
  )) {
    content.add({ testimonies, imageStarts: [] });
    job.progress('Checking images', ++done, work.length, 'steps');
  }
}

/** Each block counts once, however many partitions it lies in. */
export function checksumTotals(tallies: readonly PartitionTally[]): ChecksumCounts | undefined {
  if (!tallies.some(({ content }) => content)) return undefined;
  const all = tallies.flatMap(({ content }) => content?.testimonies ?? []);
  return sumChecksums(new Map(all.map((testimony) => [testimony.block, testimony])).values());
}

type Site = Omit<RescueInput, 'depth' | 'budget'>;

function sitesOf(tally: PartitionTally): Site[] {
  const { testimonies = [], imagePlan: plan } = tally.content ?? {};
  return testimonies
    .filter(({ failures }) => failures.some(({ ecc }) => ecc !== 'sound'))
    .map(({ block, imageBytes: bytes }) => ({
      ...tally.slice(tally.region),
      block,
      image: plan && bytes !== undefined ? { plan, bytes } : undefined,
    }));
}

/**
 * The dump with all that can be rescued, or undefined if nothing can. One flip too many is cheap to find, so that is
 * tried everywhere before the search for two. Results are taken in order, so the threads do not change them.
 */
export async function rescueAll(
  job: Job,
  dump: Dump,
  tallies: readonly PartitionTally[],
): Promise<Dump | undefined> {
  const found = new Map<string, Rescue>();
  let sites = tallies.flatMap(sitesOf);
  for (const depth of [1, 2] as const) {
    if (depth === 2 && sites.length > 0) job.expect(Infinity);
    const unfinished: Site[] = [];
    let [spent, done] = [0, 0];
    function* whileAffordable() {
      for (const site of sites) if (spent < LIMITS.rescueEffort) yield site;
    }
    const searched = job.inOrder(whileAffordable(), (site) =>
      job.task('rescueContent', { ...site, depth, budget: LIMITS.rescueEffortEach }),
    );
    for await (const [site, result] of searched) {
      if (spent >= LIMITS.rescueEffort) continue;
      spent += result.spent;
      for (const rescue of result.rescues)
        found.set(`${rescue.page} ${rescue.codeword ?? `bit ${rescue.bits}`}`, rescue);
      if (result.isUnfinished) unfinished.push(site);
      job.progress('Rescuing', ++done, sites.length, 'steps');
    }
    sites = unfinished;
  }
  return found.size > 0
    ? { ...dump, rescues: [...found.values()].sort((a, b) => a.page - b.page) }
    : undefined;
}
