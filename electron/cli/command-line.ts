import { existsSync } from 'node:fs';
import { LAUNCH_OPTIONS } from '../engine/options/opening';
import { spellingOf } from '../engine/options/words';
import { COMMANDS } from './commands';

export const ALL_COMMANDS = { ...COMMANDS, completion: () => import('./completion') };

type CommandName = keyof typeof ALL_COMMANDS;

export const COMMAND_NAMES = Object.keys(ALL_COMMANDS) as CommandName[];

/** The window's flags, whose value is the next argument. Chromium's own are written `--switch=value`. */
const TAKING_VALUES = Object.values(LAUNCH_OPTIONS)
  .flatMap(({ flag }) => (flag ? spellingOf(flag) : []))
  .flatMap(({ short, long, takesValue }) => (takesValue ? [short, long] : []));
const ASKS_FOR_TEXT = /^(-h|--help|-V|--version|--json)$/;

export function isCommandName(word: string): word is CommandName {
  return COMMAND_NAMES.some((name) => name === word);
}

/** Where the first argument is that is neither an option nor an option's value, or -1. */
export function firstWordIndex(args: readonly string[]): number {
  return args.findIndex(
    (arg, index) => !arg.startsWith('-') && !TAKING_VALUES.includes(args[index - 1] ?? ''),
  );
}

/** Without a command, the window opens. A bare word that is no file is taken for a mistyped command. */
export function opensWindow(args: readonly string[]): boolean {
  if (args.some((arg) => ASKS_FOR_TEXT.test(arg))) return false;
  const word: string | undefined = args[firstWordIndex(args)];
  if (word === undefined) return true;
  return !isCommandName(word) && word !== 'help' && (/[./\\]/.test(word) || existsSync(word));
}
