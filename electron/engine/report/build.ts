import { isAbsolute } from 'node:path';
import { withoutFiles } from '../../../core/input';
import { assess, type Finding, worded } from '../../../core/findings';
import { BLOCK_HEALTHS, type ChipMap } from '../../../core/results/chip-map';
import type { DumpHashes } from '../../../core/hashes';
import type { ExportResult } from '../../../core/results/export';
import { selectRegions } from '../../../core/volume';
import { recordedPath } from '../relative-paths';
import type { ExportRequest } from '../requests';
import type { Dump } from '../source';
import { BUILD } from '../version';
import { quoteCommand, SYSTEM_SHELL } from './command';
import type { RecordedConfig } from './config';
import { HEALTH_LETTERS, type Report, REPORT_FORMAT_VERSION } from './model';

interface Run {
  readonly dump: Dump;
  readonly hashes: DumpHashes;
  /** With its folder resolved. */
  readonly request: ExportRequest;
  readonly config: RecordedConfig;
  readonly summary: Pick<ExportResult, 'partitions' | 'files' | 'totals' | 'checksums' | 'findings'>;
  readonly map: ChipMap;
}

/** It holds no time, host, thread count or full path, so the same inputs give the same report. */
export function buildReport({ dump, hashes, request, config, summary, map }: Run): Report {
  const repeat = request.repeat(request.directory, config.origin?.path);
  const recorded = (path: string) => (isAbsolute(path) ? recordedPath(request.directory, path) : path);
  const withRecordedPlace = (found: Finding): Finding => {
    const { file } = found.place;
    const index = dump.originals.findIndex(({ name }) => name === file);
    if (file === undefined) return found;
    return { ...found, place: { ...found.place, file: recorded(dump.files[index]?.path ?? file) } };
  };
  const regions = selectRegions(request.config, dump.size, request.partitions);
  return {
    formatVersion: REPORT_FORMAT_VERSION,
    tool: 'nandscope',
    ...BUILD,
    command: quoteCommand(['nandscope', ...repeat.arguments]),
    shell: SYSTEM_SHELL,
    arguments: repeat.arguments,
    dump: {
      size: dump.size,
      form: withoutFiles(dump.spec),
      files: dump.files.map((facts, i) => ({ ...facts, path: recorded(facts.path), ...hashes.digests[i] })),
      acquisition: hashes.acquisition,
    },
    config: {
      path: config.origin ? recorded(config.origin.path) : null,
      sha256: (config.origin ?? config.files[0]).sha256,
      text: config.text,
      files: config.files.map(({ name, sha256 }) => ({ file: name, sha256 })),
    },
    options: {
      badBlocks: 'auto',
      withSpare: false,
      keepGoing: false,
      hash: true,
      ...repeat.options,
    },
    partitions: summary.partitions.map((partition, i) => ({
      ...partition,
      geometry: regions[i].layout.geometry,
    })),
    files: summary.files,
    totals: summary.totals,
    checksums: summary.checksums,
    rescues: dump.rescues,
    verdict: assess(summary.findings).verdict,
    warnings: summary.findings.map(withRecordedPlace).map(worded),
    chipMap: describeMap(map),
  };
}

function describeMap({ rawBlockSize, health }: ChipMap): Report['chipMap'] {
  const letters = BLOCK_HEALTHS.map((name) => HEALTH_LETTERS[name].charCodeAt(0));
  const settled = BLOCK_HEALTHS.filter((name) => name !== 'pending');
  return {
    rawBlockSize,
    legend: Object.fromEntries(settled.map((name) => [HEALTH_LETTERS[name], name])),
    blocks: new TextDecoder().decode(health.map((code) => letters[code])),
  };
}
