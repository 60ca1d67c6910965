/** The kinds of option. Each takes its flag's usage and help, as in `count('--pick <N>', 'which to write', 1)`. */
import { LIMITS } from '../../../core/limits';
import { formatBlockRuns } from '../../../core/figures';
import type { Option, PathUse } from './option';

const MOST_LISTED_BLOCKS = 65_536;
const UNITS: Readonly<Record<string, number>> = { k: 2 ** 10, m: 2 ** 20, g: 2 ** 30 };

/** Has no flag, since only a program can give it. */
export function data<Value>(schema: Option<Value>['schema']): Option<Value> {
  return { schema };
}

/** On where `--name` is given, and off where `--no-name` is. */
export function toggle(usage: string, help: string): Option<boolean> {
  return { schema: ({ z }) => z.boolean(), flag: { usage, help, usual: usage.startsWith('--no-') } };
}

export function text(usage: string, help: string): Option<string> {
  return { schema: ({ name }) => name, flag: { usage, help } };
}

/** A flag that may be repeated. */
export function texts(usage: string, help: string): Option<readonly string[]> {
  return {
    schema: ({ z, name }) => z.array(name).max(LIMITS.partitions),
    flag: { usage, help, read: (word, earlier = []) => [...earlier, word], write: (words) => words },
  };
}

export function path(use: PathUse, usage: string, help: string): Option<string> {
  return { schema: (schemas) => schemas.path, use, flag: { usage, help } };
}

export function paths(use: PathUse, usage: string, help: string): Option<readonly string[]> {
  return { ...texts(usage, help), schema: (schemas) => schemas.paths, use };
}

export function choice<const Value extends string | number>(
  usage: string,
  help: string,
  choices: readonly Value[],
): Option<Value> {
  return {
    schema: ({ z }) => z.literal(choices),
    flag: {
      usage,
      help,
      // Numbers are named in the help's own words, which give their unit.
      choices: typeof choices[0] === 'string' ? choices.map(String) : undefined,
      suggestions: choices.map(String),
      expects: choices.join(' or '),
      read: (word) => choices.find((each) => String(each) === word),
    },
  };
}

/** Reads 2048, 0x800 or 2K. NaN for anything else. */
export function readNumber(word: string): number {
  const [, digits, unit] = /^(0x[\da-f]+|\d+)(?:([kmg])(?:i?b)?)?$/.exec(word.toLowerCase()) ?? [];
  return Number(digits) * (unit ? UNITS[unit] : 1);
}

export function count(
  usage: string,
  help: string,
  least = 0,
  most = Number.MAX_SAFE_INTEGER,
): Option<number> {
  const range = most === Number.MAX_SAFE_INTEGER ? `from ${least} up` : `from ${least} to ${most}`;
  return {
    schema: ({ z }) => z.int().min(least).max(most),
    flag: {
      usage,
      help,
      expects: `a whole number ${range}, in decimal or as 0x800`,
      read: (word) => [readNumber(word)].find((value) => value >= least && value <= most),
    },
  };
}

function readBlocks(word: string, earlier: readonly number[] = []): readonly number[] | undefined {
  const blocks = [...earlier];
  for (const item of word.split(',')) {
    const [first, last = first, ...rest] = item.trim().split('-').map(readNumber);
    const isRun = rest.length === 0 && first <= last && Number.isSafeInteger(last);
    if (!isRun || blocks.length + last - first >= MOST_LISTED_BLOCKS) return undefined;
    for (let block = first; block <= last; block++) blocks.push(block);
  }
  return blocks;
}

/** Block numbers, typed as 9,45,300-302. The flag may be repeated. */
export function blocks(usage: string, help: string): Option<readonly number[]> {
  return {
    schema: ({ z, count }) => z.array(count).max(MOST_LISTED_BLOCKS),
    flag: {
      usage,
      help,
      expects: `up to ${MOST_LISTED_BLOCKS} blocks, as in 9,45,300-302`,
      read: readBlocks,
      write: (list) => (list.length > 0 ? [formatBlockRuns(list, ',')] : []),
    },
  };
}
