import { InputError } from '../errors';
import { checkBlockNumber } from './checks/block-number';
import { checkCompleteness, checkOddities } from './checks/completeness';
import { checkPartitions } from './checks/partitions';
import type { Problem } from './checks/problem';
import { structuralErrors } from './checks/structure';
import type { Config, Layout } from './model';

export type { Problem };
export { hasUsableNumbers } from './checks/block-number';
export { codewordOf } from './checks/problem';
export { usableCode } from './checks/completeness';

export function checkLayout(layout: Layout): Problem[] {
  const errors = structuralErrors(layout);
  const problems =
    errors.length > 0
      ? errors
      : [...checkCompleteness(layout), ...checkBlockNumber(layout), ...checkOddities(layout)];
  return problems.map((problem) => ({ ...problem, layout: layout.name }));
}

/** A layout that no partition uses may stay half-painted. */
export function checkConfig(config: Config): Problem[] {
  const used = new Set(config.partitions.map(({ layout }) => layout));
  return [
    ...checkPartitions(config),
    ...config.layouts.flatMap((layout) =>
      checkLayout(layout).filter(({ severity }) => severity === 'error' || used.has(layout.name)),
    ),
  ];
}

function throwFirst(problems: readonly Problem[]): void {
  const problem = problems.find(({ severity }) => severity !== 'warning');
  if (!problem) return;
  throw new InputError(
    problem.layout === undefined ? problem.message : `Layout "${problem.layout}": ${problem.message}`,
  );
}

export const isDecodable = (layout: Layout) => structuralErrors(layout).length === 0;

/** Throws unless the layout can be decoded, if only in part. */
export function assertDecodable(layout: Layout): void {
  throwFirst(structuralErrors(layout).map((problem) => ({ ...problem, layout: layout.name })));
}

export function assertCompleteLayout(layout: Layout): void {
  throwFirst(checkLayout(layout));
}

/** Throws unless every partition can be exported. */
export function assertComplete(config: Config): void {
  throwFirst(checkConfig(config));
}
