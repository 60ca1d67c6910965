import { once } from 'node:events';
import { realpathSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../../core/errors';
import { finding, type Finding } from '../../../core/findings';
import { assertComplete } from '../../../core/layout/check';
import { orderFindings } from '../../../core/results/block-map';
import type { MountSummary } from '../../../core/results/mount';
import { bundlePath } from '../bundles';
import { catalogOf } from '../jobs/files/catalog';
import { endFindings, regionFindings } from '../jobs/findings';
import { orderRegions } from '../jobs/plan';
import { decodableRegions } from '../jobs/scan';
import { outputPlans } from '../jobs/spare';
import { partitionFileNames } from '../output';
import type { Job } from '../pool/job';
import { checkMountPoint, detach, mountObstacle } from './system';
import type { MountRequest, ThreadData, ThreadEvent } from './types';

export { mountObstacle, type MountRequest };

export interface Mount {
  readonly summary: MountSummary;
  /** Settles once the mount is gone, whoever took it down. */
  readonly closed: Promise<void>;
  /** Works while files are open: their next read fails. */
  unmount(): Promise<void>;
}

type Warn = (finding: Finding) => void;
/** Runs what has to be worked out before the mount starts. */
type RunJob = <Result>(work: (job: Job) => Promise<Result>) => Promise<Result>;

/** Serves each partition as a read-only file that is decoded as it is read. `warn` hears why reads fail. */
export async function mountDump(asked: MountRequest, run: RunJob, warn: Warn = () => {}): Promise<Mount> {
  assertComplete(asked.config);
  const obstacle = mountObstacle();
  if (obstacle) throw new InputError(obstacle);
  checkMountPoint(asked.mountPoint);
  const files = await run((job) => filesOf(job, asked, warn));
  const catalog = asked.files || asked.deleted ? await run((job) => catalogOf(job, asked)) : undefined;
  const { dump = asked.dump, fileSystems = [], findings = [] } = catalog ?? {};
  for (const found of findings) warn(found);

  const request = { ...asked, dump, mountPoint: realpathSync(asked.mountPoint) };
  const stop = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const { closed } = await startThread({ request, files, fileSystems, stop }, warn);

  let takingDown: Promise<void> | undefined;
  // Once the mount is gone, the folder may hold someone else's.
  const forget = () => void (takingDown ??= Promise.resolve());
  closed.then(forget, forget);

  async function takeDown(): Promise<void> {
    await detach(request.mountPoint).catch((error: Error) =>
      warn(finding('unmount-failed', { reason: error.message.trim() })),
    );
    Atomics.store(stop, 0, 1);
    await closed;
  }

  return {
    summary: {
      mountPoint: request.mountPoint,
      partitions: files.map(({ name, region }) => ({ name: region.partition.name, file: name })),
      ...(catalog && { fileSystems: fileSystems.map(({ facts }) => facts.name) }),
    },
    closed,
    unmount: () => (takingDown ??= takeDown()),
  };
}

async function filesOf(job: Job, request: MountRequest, warn: Warn): Promise<ThreadData['files']> {
  const { config, dump, partitions, keepGoing } = request;
  // Named among all partitions, so that a file's name does not depend on which others are mounted.
  const names = partitionFileNames(
    config.partitions.map(({ name }) => name),
    { colons: true },
  );
  const regions = await orderRegions(job, dump, request, decodableRegions(dump, config, partitions));
  // A short file would pass for the whole partition.
  const served = regions.filter(({ missingPages }) => keepGoing || missingPages === 0);
  if (served.length === 0) {
    throw new InputError(
      'The dump holds none of these partitions whole. --keep-going serves the pages that are there.',
    );
  }
  const ofRegions = regions.flatMap((region) => regionFindings(region, keepGoing ? 'written' : 'withheld'));
  for (const found of [
    ...endFindings(dump.size, regions[0].layout.geometry),
    ...ofRegions,
    ...orderFindings(regions),
  ])
    warn(found);
  const plans = await outputPlans(job, dump, served, request);
  return served.map((region, i) => ({
    name: names[config.partitions.indexOf(region.partition)],
    region,
    plan: plans[i],
  }));
}

/** Resolves once the folder is mounted. */
function startThread(workerData: ThreadData, warn: Warn): Promise<Pick<Mount, 'closed'>> {
  // The channel is opened by libfuse, and Node would warn when it is closed.
  const thread = new Worker(bundlePath('mount-thread.js'), {
    workerData,
    execArgv: [],
    trackUnmanagedFds: false,
  });
  const closed = once(thread, 'exit').then(() => {});
  return new Promise((resolve, reject) => {
    closed.catch(reject);
    thread.on('message', (event: ThreadEvent) => {
      if (event.type === 'mounted') resolve({ closed });
      else if (event.type === 'finding') warn(event.finding);
      else reject(new InputError(event.message));
    });
  });
}
