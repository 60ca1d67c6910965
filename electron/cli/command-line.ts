import { existsSync } from 'node:fs';

export const COMMAND_NAMES = [
  'list',
  'scan',
  'export',
  'encode',
  'repair',
  'detect',
  'partitions',
  'mount',
  'merge',
  'chip',
  'sample',
] as const;

export type CommandName = (typeof COMMAND_NAMES)[number];

/** The window's options whose value is the next argument. Chromium's own are written `--switch=value`. */
const TAKES_VALUE =
  /^(-c|--(config|page|oob|pages-per-block|ecc|bus-width|variant|skip|trailer|swap|oob-file|join|threads))$/;
const ASKS_FOR_TEXT = /^(-h|--help|-V|--version|--json)$/;

export function isCommandName(word: string): word is CommandName {
  return COMMAND_NAMES.some((name) => name === word);
}

/** Where the first argument is that is neither an option nor an option's value, or -1. */
export function firstWordIndex(args: readonly string[]): number {
  return args.findIndex((arg, index) => !arg.startsWith('-') && !TAKES_VALUE.test(args[index - 1] ?? ''));
}

/** Without a command, the window opens. A bare word that is no file is taken for a mistyped command. */
export function opensWindow(args: readonly string[]): boolean {
  if (args.some((arg) => ASKS_FOR_TEXT.test(arg))) return false;
  const word: string | undefined = args[firstWordIndex(args)];
  if (word === undefined) return true;
  return !isCommandName(word) && word !== 'help' && (/[./\\]/.test(word) || existsSync(word));
}
