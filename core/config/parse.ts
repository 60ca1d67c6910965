import { checkConfig } from '../layout/check';
import type { Config } from '../layout/model';
import { LIMITS } from '../limits';
import { ConfigError, Refusal, type Diagnostic, type Finding } from './diagnostics';
import { lineFinder } from './positions';
import { readConfig } from './read/config';
import { placeProblem } from './read/problems';
import type { KeyFileReader } from './read/scrambler';
import { parseToml } from './read/syntax';

export interface ParseOptions {
  /** The name that messages call the config by. */
  readonly file?: string;
  readonly readKeyFile?: KeyFileReader;
  /** Refuses a half-painted config too. */
  readonly complete?: boolean;
}

export interface ParsedConfig {
  readonly config: Config;
  /** No errors, but what is incomplete, ignored or surprising. */
  readonly diagnostics: readonly Diagnostic[];
  /** As given, for an editor and for `updateConfigText`. */
  readonly text: string;
}

const SEVERITIES = ['error', 'incomplete', 'warning', 'note'] as const;
const MOST_PROBLEMS = 100;

function withLines(findings: readonly Finding[], text: string): Diagnostic[] {
  if (findings.length === 0) return [];
  const lineOf = lineFinder(text);
  return SEVERITIES.flatMap((wanted) =>
    findings
      .filter(({ severity }) => severity === wanted)
      .slice(0, MOST_PROBLEMS)
      .map(({ severity, message, path }) => ({ severity, message, line: lineOf(path) })),
  );
}

export function checkConfigSize(length: number, file?: string): void {
  if (length <= LIMITS.configBytes) return;
  const message = `Too large for a config, which has at most ${LIMITS.configBytes} bytes. Is it a dump?`;
  throw new ConfigError([{ severity: 'error', message }], file);
}

/** Reads a config that can be decoded with, or throws a ConfigError. */
export function parseConfig(text: string, options: ParseOptions = {}): ParsedConfig {
  const { file, readKeyFile, complete } = options;
  checkConfigSize(text.length, file);
  const findings: Finding[] = [];
  let config: Config | undefined;
  try {
    const reading = readConfig(parseToml(text, file), findings, readKeyFile);
    config = reading.config;
    for (const problem of checkConfig(config)) findings.push(placeProblem(problem, reading));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    findings.push({ severity: 'error', message: error.message, path: error.path });
  }
  const diagnostics = withLines(findings, text);
  const worst = diagnostics.at(0)?.severity;
  if (!config || worst === 'error' || (complete && worst === 'incomplete')) {
    throw new ConfigError(diagnostics, file);
  }
  return { config, diagnostics, text };
}
