import { type Finding, kindOf } from './finding';
import { type Verdict, VERDICTS } from './kind';

export interface Assessment {
  readonly verdict: Verdict;
  /** The exit status: 0 if nothing known speaks against the result. */
  readonly status: 0 | 1;
  /** The names of the layouts that may be wrong, so that a near variant is worth looking for. */
  readonly doubtedLayouts: readonly string[];
}

/** The one judge of a result, for every command, the report and the window. */
export function assess(findings: readonly Finding[]): Assessment {
  const verdicts = new Set(findings.map(verdictOf));
  return {
    verdict: VERDICTS.findLast((each) => verdicts.has(each)) ?? 'sound',
    status: findings.some(({ severity }) => severity === 'fault') ? 1 : 0,
    doubtedLayouts: [...new Set(findings.filter(doubtsLayout).flatMap(({ place }) => place.layout ?? []))],
  };
}

function verdictOf({ kind, severity }: Finding): Verdict {
  return kindOf(kind).verdict ?? (severity === 'fault' ? 'lost-data' : 'sound');
}

function doubtsLayout(found: Finding): boolean {
  return verdictOf(found) === 'wrong-layout' || (kindOf(found.kind).doubtsLayout?.(found.facts) ?? false);
}
