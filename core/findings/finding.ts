import type { Kind, Place, Severity, Words } from './kind';
import { KINDS } from './kinds';

export type KindName = keyof typeof KINDS;
export type FactsOf<Name extends KindName> = (typeof KINDS)[Name] extends Kind<infer Facts> ? Facts : never;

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

/** The names of the command line, which the report uses too. */
export const FLAG_WORDS: Words = {
  option: (key, value) =>
    `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}${value === undefined ? '' : ` ${value}`}`,
  command: (name) => `"nandscope ${name}"`,
};

export function sentenceOf({ kind, facts, place }: Finding, words = FLAG_WORDS): string {
  return kindOf(kind).say(facts, { ...place, ...words });
}

export function worded(found: Finding): WordedFinding {
  const { code, ...rest } = found;
  return { code, message: sentenceOf(found), partition: found.place.partition, ...rest };
}
