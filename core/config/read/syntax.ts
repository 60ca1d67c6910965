import { parse, TomlError } from 'smol-toml';
import { LIMITS } from '../../limits';
import { ConfigError, quoted } from '../diagnostics';
import { parseable } from '../tokens';

export type Values = Readonly<Record<string, unknown>>;

export function isTable(value: unknown): value is Values {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

/** Slips that come from word processors and other languages, and their fixes. */
const HINTS: readonly (readonly [RegExp, string])[] = [
  [/[‘’“”„]/, 'Use straight quotes.'],
  [/[\u200B\uFEFF]/, 'It holds an invisible character. Type the line again.'],
  [/=\s*(True|False|TRUE|FALSE)\b/, 'Write true and false in lower case.'],
  [/\b0X[\da-f]|\b\d[\da-f]*h\b/, 'Write hex numbers as 0x800.'],
  [/^\s*(\/\/|;)/, 'Comments start with #.'],
  [/^\s*\[[^\]"'[,]*[^\w\]"'[,.-][^\]"'[,]*\]/, 'Put a name with spaces or accents in quotes: ["my name"].'],
  [/=\s*(?!true|false)[A-Za-z]/, 'Put text in quotes.'],
];
const LONGEST_HINTED_LINE = 400;

function explain(error: TomlError, text: string): string {
  const cause = error.message.split('\n')[0].replace('Invalid TOML document: ', '');
  const line = (text.split('\n')[error.line - 1] ?? '').slice(0, LONGEST_HINTED_LINE).trim();
  const hint = HINTS.find(([pattern]) => pattern.test(line))?.[1];
  const place = line === '' ? '' : ` in ${quoted(line)}`;
  return `Not valid TOML${place}: ${cause}.${hint ? ` ${hint}` : ''}`;
}

/** Dotted keys nest without brackets, so the parser's own limit does not see them. */
function nestsDeeperThan(value: unknown, levels: number): boolean {
  if (!isTable(value) && !Array.isArray(value)) return false;
  return levels < 0 || Object.values(value).some((child) => nestsDeeperThan(child, levels - 1));
}

export function parseToml(given: string, file?: string): Values {
  const refuse = (message: string, line?: number) =>
    new ConfigError([{ severity: 'error', message, line }], file);
  const text = parseable(given);
  let values: Values;
  try {
    values = parse(text, { maxDepth: LIMITS.configNesting, integersAsBigInt: 'asNeeded' });
  } catch (error) {
    throw error instanceof TomlError ? refuse(explain(error, text), error.line) : error;
  }
  if (nestsDeeperThan(values, LIMITS.configNesting)) {
    throw refuse(`Tables and lists are nested more than ${LIMITS.configNesting} deep.`);
  }
  return values;
}
