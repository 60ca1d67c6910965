import { finding } from '../../../../core/findings';
import { isBareImage } from '../../../../core/layout/bare';
import type { ExportResult } from '../../../../core/results/export';
import type { ListedFileSystem } from '../../../../core/results/files';
import type { CodewordPosition } from '../../../../core/volume';
import type { Job } from '../../pool/job';
import { FILE_INDEX, writeFileIndex } from '../../report/file-index';
import type { ExportRequest } from '../../requests';
import { exportPartitions } from '../export';
import type { Supplement, Supplied } from '../export/supplement';
import { catalogOf, type FilesRequest } from './catalog';
import { countFiles, isUnsound, verdictFindings } from './read';
import { selectEntries } from './select';
import { writeTrees } from './trees';

/** The report names this many. files.json has them all. */
const UNSOUND_LISTED = 200;
/** One lost index node puts every file in doubt. */
const FILES_PER_CODEWORD = 20;

export interface ExtractRequest extends FilesRequest, ExportRequest {
  /** Files and folders to write, with no image beside them. All if absent or empty. */
  readonly only?: readonly string[];
}

function harmedFiles(systems: readonly ListedFileSystem[]): Supplied['filesHitBy'] {
  const keyOf = ({ page, codeword }: CodewordPosition) => `${page} ${codeword}`;
  const harmed = new Map<string, Set<string>>();
  for (const { name, entries } of systems) {
    for (const { path, state, codewords = [], damagedCodewords = [] } of entries) {
      for (const key of [codewords, ...damagedCodewords].flat().map(keyOf)) {
        const files = harmed.get(key) ?? new Set();
        if (files.size < FILES_PER_CODEWORD) files.add(name + path + (state === 'live' ? '' : ` (${state})`));
        harmed.set(key, files);
      }
    }
  }
  return (position) => {
    const files = harmed.get(keyOf(position));
    return files && [...files];
  };
}

/** An export, and with it the trees of all file systems and files.json. */
export async function extractFiles(job: Job, request: ExtractRequest): Promise<ExportResult> {
  const { only = [], hash = true, keepGoing } = request;
  const isBare = isBareImage(request.config);

  const prepare: Supplement['prepare'] = async (folder) => {
    const trees = await folder.createTrees();
    const catalog = await catalogOf(job, request);
    const selected = only.length > 0 ? selectEntries(catalog, only) : undefined;
    const target = { path: trees.path, temporary: trees.temporary, permissions: trees.permissions };
    const { fileSystems, volumes } = await writeTrees(job, catalog, { target, selected, hash, keepGoing });
    const index = await folder.create(FILE_INDEX);
    const unsound = fileSystems.flatMap(({ name, entries }) =>
      entries
        .filter(isUnsound)
        .slice(0, UNSOUND_LISTED)
        .map(({ path, verdict, reason, damaged, file }) => ({
          fileSystem: name,
          path,
          verdict,
          reason,
          damaged,
          file,
        })),
    );
    const fate = keepGoing ? 'written' : 'withheld';
    return {
      dump: catalog.dump,
      data: [trees, index],
      files: {
        index: await writeFileIndex(index, { fileSystems, volumes }, hash),
        fileSystems: fileSystems.map((system) => {
          const { entries, ...facts } = system;
          return { ...facts, counts: countFiles([system]) };
        }),
        volumes,
        counts: countFiles(fileSystems),
        unsound: unsound.slice(0, UNSOUND_LISTED),
      },
      findings: [
        ...catalog.findings,
        ...volumes
          .filter(({ verdict }) => verdict === 'damaged')
          .map(({ partition, name }) => finding('damaged-volume', { fate }, { partition, volume: name })),
        ...verdictFindings(fileSystems, fate),
      ],
      filesHitBy: harmedFiles(fileSystems),
    };
  };

  const supplement = { names: [FILE_INDEX], withoutImages: isBare || only.length > 0, prepare };
  return exportPartitions(job, request.dump, request, supplement);
}
