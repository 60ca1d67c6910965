import { parseArgs } from 'node:util';
import { InputError } from '../../core/errors';
import { mapFiles, unstoredSpec } from '../../core/input';
import { FORM_OF_EACH, LAUNCH_OPTIONS, PRESET_PARAMETERS } from '../engine/options/opening';
import { valuesIn, type Flag, type Values } from '../engine/options/option';
import { spellingOf } from '../engine/options/words';
import { resolveFolders } from '../engine/paths';
import { namesFile } from '../engine/workspace/whole-config';
import type { LaunchArguments } from '../protocol';

const FLAGS = Object.entries<{ flag?: Flag<unknown> }>(LAUNCH_OPTIONS).flatMap(([key, { flag }]) => {
  const { short, long } = flag ? spellingOf(flag) : {};
  return flag && long ? [{ key, flag, name: long.slice(2), short: short?.slice(1) }] : [];
});

export interface WindowArguments extends LaunchArguments {
  readonly threads?: number;
}

function readFlag(name: string, flag: Flag<unknown>, given: string | boolean | undefined): unknown {
  if (typeof given === 'boolean') throw new InputError(`--${name} needs a value.`);
  if (given === undefined || !flag.read) return given;
  const value = flag.read(given);
  if (value === undefined) throw new InputError(`--${name} takes ${flag.expects}, not "${given}".`);
  return value;
}

/** Reads `[DUMP…] [-c CONFIG] [--page N --oob N]` and the like. Any other switch is Chromium's, and passes by. */
export function parseArguments(args: readonly string[]): WindowArguments {
  const options = FLAGS.map(
    ({ name, short }) => [name, { type: 'string', ...(short && { short }) }] as const,
  );
  const { values, positionals } = parseArgs({
    args: [...args],
    options: Object.fromEntries(options),
    strict: false,
  });
  const read = FLAGS.map(({ key, flag, name }) => [key, readFlag(name, flag, values[name])]);
  const given = Object.fromEntries(read) as Values<typeof LAUNCH_OPTIONS> & { config?: string };

  const { config, threads } = given;
  const resolved = (path: string) => resolveFolders(path, 'read');
  const files = unstoredSpec({ ...given, paths: positionals });
  return {
    files: positionals.length === 0 ? undefined : mapFiles(files, resolved),
    form: valuesIn(FORM_OF_EACH, given),
    ...(config !== undefined && (namesFile(config) ? { configFile: resolved(config) } : { preset: config })),
    parameters: valuesIn(PRESET_PARAMETERS, given),
    threads,
  };
}

/** What the user typed. Run from a checkout, Electron's first plain argument is the app's own folder. */
export function userArguments(argv: readonly string[], fromCheckout: boolean): string[] {
  const args = argv.slice(1);
  const appFolder = fromCheckout ? args.findIndex((arg) => !arg.startsWith('-')) : -1;
  return args.slice(appFolder + 1);
}
