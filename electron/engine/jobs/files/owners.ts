import type { FileOwner } from '../../../../core/results/files';
import { offsetInPartition } from '../../../../core/volume';
import type { Job } from '../../pool/job';
import type { Catalog } from './catalog';

export interface Owners {
  /** The innermost, where a file holds an image with more files. */
  readonly file?: FileOwner;
  readonly volume?: { readonly name: string; readonly offset: number };
}

/** What holds each of these bytes of a partition. */
export async function ownersIn(
  job: Job,
  catalog: Catalog,
  partition: string,
  offsets: number[],
): Promise<Owners[]> {
  const systems = catalog.fileSystems.filter(({ facts }) => facts.partition === partition);
  const volumes = catalog.volumes.filter(({ facts }) => facts.partition === partition);
  const shelves = [...systems, ...volumes].map(({ folder, stored, batches }) => ({
    folder,
    stored,
    batches,
  }));
  const found = offsets.length > 0 ? await job.task('ownersOf', { shelves, offsets }) : [];
  return found.map((owners) => {
    const file = owners.findLast(({ shelf }) => shelf < systems.length);
    const volume = owners.findLast(({ shelf }) => shelf >= systems.length);
    const system = file && systems[file.shelf];
    return {
      file: system && {
        at: { fileSystem: catalog.fileSystems.indexOf(system), entry: file.entry },
        fileSystem: system.facts.name,
        path: system.entries[file.entry].path,
        state: system.entries[file.entry].state,
        offset: file.offset,
      },
      volume: volume && { name: volumes[volume.shelf - systems.length].facts.name, offset: volume.offset },
    };
  });
}

export async function fileAtDumpOffset(
  job: Job,
  catalog: Catalog,
  dumpOffset: number,
): Promise<FileOwner | null> {
  for (const { name, pages } of catalog.partitions) {
    const offset = offsetInPartition(pages, dumpOffset);
    const [owners] = await ownersIn(job, catalog, name, offset === undefined ? [] : [offset]);
    if (owners?.file) return owners.file;
  }
  return null;
}
