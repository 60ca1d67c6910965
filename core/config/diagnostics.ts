import { InputError } from '../errors';

export interface Diagnostic {
  /** An `incomplete` layout is half-painted: it can be shown, but not exported. */
  readonly severity: 'error' | 'incomplete' | 'warning' | 'note';
  readonly message: string;
  /** From 1. */
  readonly line?: number;
}

/** The way from the top of a file to a value: keys, and indexes into lists. */
export type Path = readonly (string | number)[];

/** A diagnostic before its line is looked up. */
export interface Finding extends Diagnostic {
  readonly path: Path;
}

/** Stops the reading of a config. */
export class Refusal extends Error {
  constructor(
    readonly path: Path,
    message: string,
  ) {
    super(message);
  }
}

export function describeDiagnostic({ message, line }: Diagnostic, file = 'Config'): string {
  return `${file}${line === undefined ? '' : `, line ${line}`}: ${message}`;
}

/** Its message tells of the first diagnostic, which is an error. The others may explain it. */
export class ConfigError extends InputError {
  constructor(
    readonly diagnostics: readonly Diagnostic[],
    file?: string,
  ) {
    super(describeDiagnostic(diagnostics[0], file));
  }
}

const LONGEST_QUOTE = 60;

/** A name from the config as a message shows it. */
export function quoted(name: string): string {
  return JSON.stringify(name.length > LONGEST_QUOTE ? `${name.slice(0, LONGEST_QUOTE)}…` : name);
}
