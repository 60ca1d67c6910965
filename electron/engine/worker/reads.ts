/** Tasks that look for a failed read. */
import type { Finding } from '../../../core/findings';
import type { Geometry } from '../../../core/layout/model';
import { failedRead, failureCause } from '../../../core/reads';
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
