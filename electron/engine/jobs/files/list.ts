import type { FileListing } from '../../../../core/results/files';
import type { Job } from '../../pool/job';
import { catalogOf, type FilesRequest } from './catalog';
import { countFiles, listed, readShelves, verdictFindings } from './read';

/** Every entry with its verdict, for which each file is read. It writes nothing. */
export async function listFiles(job: Job, request: FilesRequest & { hash?: boolean }): Promise<FileListing> {
  const catalog = await catalogOf(job, request);
  const orders = catalog.fileSystems.map((shelf) => ({ shelf }));
  const readings = await readShelves(job, orders, { hash: request.hash });
  const fileSystems = catalog.fileSystems.map((system, i) => listed(system, readings[i]));
  return {
    fileSystems,
    volumes: catalog.volumes.map(({ facts }) => facts),
    counts: countFiles(fileSystems),
    findings: [...request.dump.findings, ...catalog.findings, ...verdictFindings(fileSystems)],
  };
}
