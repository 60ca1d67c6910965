/** What only the config can settle of a dump's form: where on the chip its pages lie. */
import { finding } from '../../../core/findings';
import { formatSlips } from '../../../core/input';
import { rawBlockSize, rawPageSize } from '../../../core/layout/layout';
import type { Config } from '../../../core/layout/model';
import { countsFromChip } from '../../../core/volume';
import { capturedAt, type Dump } from '../source';
import { shareLayout } from '../worker/shared-layout';
import type { Context } from '../context';
import type { FilesSpec } from './types';

/** A dump that is not whole pages may have gained or lost bytes. Any other is looked into only if much of it fails. */
async function withoutSlips(dump: Dump, { layouts, partitions }: Config, context: Context): Promise<Dump> {
  const layout = layouts.find(({ name }) => name === partitions.at(-1)?.layout);
  if (!layout?.code || dump.size % rawPageSize(layout.geometry) === 0 || dump.spec.slips) return dump;
  const slips = await context.task('findSlips', { dump, shared: shareLayout(layout) });
  if (slips.length === 0) return dump;
  const found = finding('slips-undone', { slips, blockBytes: rawBlockSize(layout.geometry) });
  const mended = context.reshape(dump, { ...dump.spec, slips: formatSlips(slips) });
  context.onFinding?.(found);
  return { ...mended, findings: [...mended.findings, found] };
}

export async function alignDump(
  given: Dump,
  config: Config,
  spec: FilesSpec,
  context: Context,
): Promise<Dump> {
  const dump = await withoutSlips(given, config, context);
  const start = capturedAt(dump);
  if (start === 0 || !countsFromChip(config)) return dump;
  // A start of 0 has no effect on the bytes, but a report must repeat it.
  if (spec.start !== undefined) return { ...dump, spec: { ...dump.spec, start: spec.start } };
  return context.reshape(dump, { ...dump.spec, start });
}

/** The blocks that the tool which printed a capture left out as bad. */
export function omittedBlocks(dump: Dump, { layouts }: Config): number[] {
  const { omitted = [], firstAddress = 0 } = (dump.files.length === 1 && dump.files[0].capture) || {};
  const { pageSize, pagesPerBlock } = layouts[0]?.geometry ?? {};
  const blockBytes = pageSize * pagesPerBlock;
  return omitted.flatMap(({ address, length }) => {
    const first = (address - firstAddress + (dump.spec.start ?? 0)) / blockBytes;
    const count = length / blockBytes;
    return Number.isInteger(first) && Number.isInteger(count)
      ? Array.from({ length: count }, (_, i) => first + i)
      : [];
  });
}
