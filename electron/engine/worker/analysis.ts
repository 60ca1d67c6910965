/** Tasks that work a layout or its partitions out. Their code is large, so it loads when first needed. */
import { cachedSource } from '../../../core/detect/sample/cached';
import type { PresetParameters } from '../../../core/detect/rank';
import type { GeometryHints } from '../../../core/detect/result';
import type { LogicalOrder, SearchResult } from '../../../core/formats/partitions';
import { isDecodable } from '../../../core/layout/check';
import type { Config } from '../../../core/layout/model';
import type { FoundTable, PartitionContent } from '../../../core/results/tables';
import { CorrectedChip } from '../../../core/volume';
import type { StepInput, StepName } from '../../../presets/detect/steps';
import type { Dump } from '../source';
import type { TaskContext } from './context';

interface Hinted {
  readonly dump: Dump;
  readonly hints: GeometryHints;
}

interface Configured {
  readonly dump: Dump;
  readonly config: Config;
}

export async function guessGeometry({ dump, hints }: Hinted, context: TaskContext) {
  const { geometriesOf } = await import('../../../presets/geometries');
  return geometriesOf(cachedSource(context.open(dump.plan)), hints).at(0) ?? null;
}

export async function rankPresets({ dump, hints }: Hinted, context: TaskContext) {
  const presets = await import('../../../presets/rank');
  return presets.rankPresets(context.open(dump.plan), hints);
}

export async function detectStep(
  { dump, name, input }: { dump: Dump; name: StepName; input: StepInput<StepName> },
  context: TaskContext,
) {
  const { runStep } = await import('../../../presets/detect/steps');
  return runStep(context.open(dump.plan), name, input);
}

export async function resolvePreset(
  { dump, name, parameters }: { dump: Dump; name: string; parameters: PresetParameters },
  context: TaskContext,
) {
  const presets = await import('../../../presets');
  return presets.resolvePreset(name, parameters, context.open(dump.plan));
}

export async function fitPreset(
  { dump, name, given }: { dump: Dump; name: string; given: PresetParameters },
  context: TaskContext,
) {
  const presets = await import('../../../presets/fit');
  return presets.fitPreset(name, given, context.open(dump.plan));
}

export async function findVariants(
  { dump, config, layout }: Configured & { layout: string },
  context: TaskContext,
) {
  const variants = await import('../../../core/detect/variants');
  return variants.findVariants(context.open(dump.plan), config, layout);
}

interface Ordered extends Configured {
  readonly order?: LogicalOrder;
}

async function openChip({ dump, config, order }: Ordered, context: TaskContext) {
  const parsers = await import('../../../core/formats/partitions');
  const boot = await import('../../../presets/boot-codings');
  const corrected = new CorrectedChip(context.open(dump.plan), {
    gaps: dump.gaps,
    overrides: config.blockOverrides,
  });
  const chip = new parsers.Chip(corrected, config, boot, order);
  return { ...parsers, corrected, chip };
}

/** Its `order` is for the other tasks on tables. */
export async function planTableSearch(input: Configured, context: TaskContext) {
  const { chip, corrected, TABLE_FORMATS } = await openChip(input, context);
  const { findRemap } = await import('../../../core/order/remap');
  const remap = findRemap(corrected, input.config.layouts.filter(isDecodable));
  const order: LogicalOrder | undefined = remap && 'blocks' in remap ? remap : undefined;
  return {
    blockCount: order?.blocks.length ?? chip.blockCount,
    geometry: chip.geometry,
    sought: TABLE_FORMATS.map(({ title }) => title),
    order,
  };
}

export async function searchTables(input: Ordered & { from: number; to: number }, context: TaskContext) {
  const { chip, searchBlocks } = await openChip(input, context);
  return searchBlocks(chip, input.from, input.to);
}

export async function rankTables(
  input: Ordered & { results: readonly SearchResult[] },
  context: TaskContext,
): Promise<FoundTable[]> {
  const { chip, addedLayouts, configWithTable, rankTables } = await openChip(input, context);
  return rankTables(chip, input.results).map((table) => {
    const config = configWithTable(chip, table);
    return { ...table, findings: [...table.findings, ...addedLayouts(chip, config)], config };
  });
}

export async function labelPartition(
  input: Ordered & { index: number },
  context: TaskContext,
): Promise<PartitionContent> {
  const { chip, labelPartition } = await openChip(input, context);
  const partition = input.config.partitions[input.index];
  return { name: partition.name, content: labelPartition(chip, partition) };
}
