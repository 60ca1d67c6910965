import type { Kind, Place, Severity, Words } from './kind';
import { KINDS } from './kinds';

type KindName = keyof typeof KINDS;
type FactsOf<Name extends KindName> = (typeof KINDS)[Name] extends Kind<infer Facts> ? Facts : never;

/** Something that a job noticed. It is plain JSON, and holds no sentence. Testing `kind` narrows `facts`. */
export type Finding<Names extends KindName = KindName> = {
  [Name in Names]: {
    readonly kind: Name;
    readonly code: string;
    readonly severity: Severity;
    readonly place: Place;
    readonly facts: FactsOf<Name>;
  };
}[Names];

/** A finding as JSON documents list it under `warnings`. */
export type WordedFinding = Finding & { readonly message: string; readonly partition?: string };

export function kindOf(name: KindName): Kind<unknown> {
  return KINDS[name];
}

export function finding<Name extends KindName>(name: Name, facts: FactsOf<Name>, place: Place = {}): Finding {
  const { code = name, severity } = kindOf(name);
  return { code, kind: name, severity, place, facts } as Finding;
}

/** Flags that are shorter than their option's key. */
const SHORT_FLAGS: Readonly<Record<string, string>> = { pageSize: 'page', oobSize: 'oob' };

/** The names of the command line, which the report uses too. */
const FLAG_WORDS: Words = {
  option(key, value) {
    const flag = `--${SHORT_FLAGS[key] ?? key.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
    return value === undefined ? flag : `${flag} ${value}`;
  },
  command: (name) => `"nandscope ${name}"`,
};

export function sentenceOf({ kind, facts, place }: Finding, words = FLAG_WORDS): string {
  return kindOf(kind).say(facts, { ...place, ...words });
}

export function worded(found: Finding): WordedFinding {
  const { code, ...rest } = found;
  return { code, message: sentenceOf(found), partition: found.place.partition, ...rest };
}

/** Without those that repeat an earlier one. What a job did about a fault does not make it another. */
export function distinct(findings: readonly Finding[]): Finding[] {
  const seen = new Set<string>();
  return findings.filter(({ kind, place, facts }) => {
    const key = JSON.stringify([kind, place, { ...facts, fate: undefined }]);
    return !seen.has(key) && seen.add(key);
  });
}

/** Ends an operation that cannot go on for what it found in the dump, and not for bad input. */
export class FaultError extends Error {
  override name = 'FaultError';

  readonly findings: readonly WordedFinding[];

  constructor(findings: readonly Finding[]) {
    super(findings.map((found) => sentenceOf(found)).join(' '));
    this.findings = findings.map(worded);
  }
}
