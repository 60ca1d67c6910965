/** Tasks that work out the order of blocks. They need the formats, which load when first asked for. */
import type { Layout } from '../../../core/layout/model';
import type { Stamp } from '../../../core/order';
import type { BlockRange, PageRange, PlainScheme, Region, UnusedBlock } from '../../../core/volume';
import type { OnChip, TaskContext } from './context';

async function loadOrder() {
  (await import('../native-zlib')).useNativeZlib();
  return import('../../../core/order');
}

/** What the chip's remap table, if it has one, makes of each region. It is looked for in each of `layouts`. */
export async function remapRegions(
  input: OnChip & { layouts: Layout[]; regions: Region[] },
  context: TaskContext,
) {
  const { findRemap, remapRegion } = await import('../../../core/order/remap');
  const chip = context.chip(input);
  const remap = findRemap(chip, input.layouts);
  return input.regions.map((region) => remap && remapRegion(chip, region, remap));
}

export async function weighBadBlocks(
  input: OnChip & { region: Region; unsound: UnusedBlock[]; usual: PlainScheme },
  context: TaskContext,
) {
  return (await loadOrder()).weighBadBlocks(context.chip(input), input.region, input.unsound, input.usual);
}

export async function readStamps(input: OnChip & { blocks: BlockRange }, context: TaskContext) {
  return (await loadOrder()).readStamps(context.chip(input), input.shared.layout, input.blocks);
}

export async function arrangeBlocks(
  input: OnChip & { region: Region; stamps: Stamp[] },
  context: TaskContext,
) {
  return (await loadOrder()).arrangeBlocks(context.chip(input), input.region, input.stamps);
}

export async function proposeNumbers(
  input: OnChip & { range: PageRange; mayResize: boolean },
  context: TaskContext,
) {
  return (await loadOrder()).proposeNumbers(
    context.chip(input),
    input.shared.layout,
    input.range,
    input.mayResize,
  );
}
