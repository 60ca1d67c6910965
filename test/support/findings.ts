import { sentenceOf, type Finding } from '../../core/findings';

/** All that a result's findings say, as one text. */
export function sentencesOf({ findings }: { findings: readonly Finding[] }): string {
  return findings.map((found) => sentenceOf(found)).join('\n');
}
