/** Tasks that look for a failed read. */
import type { Finding } from '../../../core/findings';
import type { Slip } from '../../../core/input';
import type { Geometry } from '../../../core/layout/model';
import { failedRead, failureCause, SlipFinder } from '../../../core/reads';
import type { Dump } from '../source';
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
