import { join } from 'node:path';
import { withoutFiles } from '../../../core/input';
import { assess, worded } from '../../../core/findings';
import { BLOCK_HEALTHS, type ChipMap } from '../../../core/results/chip-map';
import type { ExportResult } from '../../../core/results/export';
import { version } from '../../../package.json';
import { selectRegions } from '../../../core/volume';
import type { ExportRequest } from '../requests';
import type { Dump } from '../source';
import { quoteCommand } from './command';
import { CONFIG_COPY, type RecordedConfig } from './config';
import { HEALTH_LETTERS, type Report, REPORT_FORMAT_VERSION } from './model';

interface Run {
  readonly dump: Dump;
  /** One for each of the dump's files. */
  readonly digests: readonly (string | null)[];
  /** With its folder resolved. */
  readonly request: ExportRequest;
  readonly config: RecordedConfig;
  readonly summary: Pick<ExportResult, 'partitions' | 'files' | 'totals' | 'checksums' | 'findings'>;
  readonly map: ChipMap;
}

/** It holds no time, host or thread count, so the same inputs give the same report. */
export function buildReport({ dump, digests, request, config, summary, map }: Run): Report {
  const configPath = config.origin?.path ?? join(request.directory, CONFIG_COPY);
  const repeat = request.repeat(configPath);
  const regions = selectRegions(request.config, dump.size, request.partitions);
  return {
    formatVersion: REPORT_FORMAT_VERSION,
    tool: 'nandscope',
    version,
    command: quoteCommand(['nandscope', ...repeat]),
    arguments: repeat,
    dump: {
      size: dump.size,
      form: withoutFiles(dump.spec),
      files: dump.files.map((facts, i) => ({ ...facts, sha256: digests[i] })),
    },
    config: {
      path: config.origin?.path ?? null,
      sha256: (config.origin ?? config.files[0]).sha256,
      text: config.text,
      files: config.files.map(({ name, sha256 }) => ({ file: name, sha256 })),
    },
    options: {
      badBlocks: request.badBlocks ?? 'keep',
      withSpare: request.withSpare ?? false,
      keepGoing: request.keepGoing ?? false,
      hash: request.hash ?? true,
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
    warnings: summary.findings.map(worded),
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
