/** How a kind of finding is declared. */

/** From the mildest. Only a fault makes the exit status 1. */
export type Severity = 'hint' | 'note' | 'warning' | 'fault';

/** What a result amounts to, from the best. Where several apply, the last is the cause of the others. */
export const VERDICTS = [
  'sound',
  'lost-data',
  'differs',
  'nothing-found',
  'wrong-layout',
  'failed-read',
] as const;
export type Verdict = (typeof VERDICTS)[number];

/** Where a finding applies. Blocks and pages count from the start of the dump. Empty for the dump as a whole. */
export interface Place {
  /** A file on the user's disk: a dump, a config or an output. */
  readonly file?: string;
  readonly layout?: string;
  readonly partition?: string;
  /** A UBI volume in that partition. */
  readonly volume?: string;
  readonly block?: number;
  readonly page?: number;
}

/** How a front end names its own controls. */
export interface Words {
  /** An option by its key: `keepGoing` is --keep-going on the command line, and a checkbox in the window. */
  option(key: string, value?: string | number): string;
  /** An operation, such as `merge`. */
  command(name: string): string;
}

export interface Kind<Facts> {
  readonly severity: Severity;
  /** The `code` of the family that it belongs to. Without one, its own name serves. */
  readonly code?: string;
  /** What it makes of the result. A fault without one means lost data. */
  readonly verdict?: Verdict;
  /** Whether it is a reason to look for a better layout. A verdict of `wrong-layout` always is. */
  doubtsLayout?(facts: Facts): boolean;
  /** Whole sentences. Only a front end calls it, and shows the result as text, since names come from the dump. */
  say(facts: Facts, context: Place & Words): string;
}

/** `Facts` must be plain JSON. */
export function kind<Facts extends object = Record<string, never>>(entry: Kind<Facts>): Kind<Facts> {
  return entry;
}
