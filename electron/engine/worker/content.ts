/** Tasks on the checksums of the content. They need the formats, which load when first asked for. */
import type { Rescued } from '../../../core/rescue';
import type { Testimony } from '../../../core/results/content';
import { openVolume, type PartitionPlan } from '../../../core/volume';
import type { OnChip, TaskContext } from './context';

export async function loadWitness() {
  const [witness, { useNativeZlib }] = await Promise.all([
    import('../../../core/witness'),
    import('../native-zlib'),
  ]);
  useNativeZlib();
  return witness;
}

export async function checkImages(
  input: OnChip & { plan: PartitionPlan; blocks: readonly number[] },
  context: TaskContext,
): Promise<Testimony[]> {
  const witness = new (await loadWitness()).ImageWitness(context.chip(input), input.plan);
  return input.blocks.flatMap((block) => witness.check(block) ?? []);
}

export interface RescueInput extends OnChip {
  readonly block: number;
  /** For the image that starts in the block. */
  readonly image?: { readonly plan: PartitionPlan; readonly bytes: number };
  readonly depth: 1 | 2;
  readonly budget: number;
}

export async function rescueContent(input: RescueInput, context: TaskContext): Promise<Rescued> {
  const { ImageWitness, rescueBlock } = await loadWitness();
  const { block, image, depth, budget } = input;
  const search = { depth, budget, onWork: () => context.throwIfStopped() };
  const chip = context.chip(input);
  return image
    ? new ImageWitness(chip, image.plan).rescue(block, image.bytes, search)
    : rescueBlock(chip, input.shared.layout, block, search);
}

export async function needsSpare(
  input: OnChip & { plan: PartitionPlan },
  context: TaskContext,
): Promise<boolean> {
  return (await loadWitness()).needsSpare(openVolume(context.chip(input), input.plan));
}
