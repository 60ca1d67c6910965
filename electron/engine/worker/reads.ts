/** Tasks that look for a failed read. */
import type { Finding } from '../../../core/findings';
import type { Slip } from '../../../core/input';
import type { Geometry } from '../../../core/layout/model';
import { failedRead, failureCause, SlipFinder } from '../../../core/reads';
import { openVolume, type PartitionPlan } from '../../../core/volume';
import type { Tail } from '../../../core/witness';
import type { Dump } from '../source';
import { loadWitness } from './content';
import type { OnChip, TaskContext } from './context';

export function examineRead(
  { dump, ...facts }: { dump: Dump; geometry?: Geometry; isWritten?: boolean },
  context: TaskContext,
): Finding | undefined {
  return failedRead(context.open(dump.plan), facts);
}

export function explainFailures(input: OnChip, context: TaskContext): Finding | undefined {
  return failureCause(context.chip(input).reader(input.shared.layout));
}

export function findSlips(input: OnChip, context: TaskContext): Slip[] {
  return new SlipFinder(context.chip(input).reader(input.shared.layout)).find();
}

export async function findCutContent(input: OnChip & Tail & { plan: PartitionPlan }, context: TaskContext) {
  return (await loadWitness()).cutContent(openVolume(context.chip(input), input.plan), input);
}
