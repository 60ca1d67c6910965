import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { InputError } from '../../core/errors';
import {
  FORM_SETTINGS,
  mapFiles,
  storedForm,
  unstoredSpec,
  type DumpForm,
  type FormSetting,
} from '../../core/input';
import { resolveFolders } from '../engine/paths';
import type { LaunchArguments } from '../protocol';

const TEXT = { type: 'string' } as const;

const OPTIONS = {
  config: { ...TEXT, short: 'c' },
  page: TEXT,
  oob: TEXT,
  'pages-per-block': TEXT,
  ecc: TEXT,
  'bus-width': TEXT,
  variant: TEXT,
  threads: TEXT,
} as const;

const nameOf = ({ flag }: FormSetting) => flag.slice('--'.length);
const FORM_OPTIONS = Object.fromEntries(FORM_SETTINGS.map((setting) => [nameOf(setting), TEXT]));

export interface WindowArguments extends LaunchArguments {
  readonly threads?: number;
}

/** Reads `[DUMP…] [-c CONFIG] [--page N --oob N]` and the like. Any other switch is Chromium's. */
export function parseArguments(args: readonly string[]): WindowArguments {
  const { values, positionals } = parseArgs({
    args: [...args],
    options: { ...OPTIONS, ...FORM_OPTIONS },
    strict: false,
  });

  function text(name: string): string | undefined {
    const value = (values as Record<string, string | boolean | undefined>)[name];
    if (typeof value === 'boolean') throw new InputError(`--${name} needs a value.`);
    return value;
  }

  function number(name: string, least = 0): number | undefined {
    const given = text(name);
    if (given === undefined) return undefined;
    if (/^(\d{1,15}|0x[\da-f]{1,12})$/i.test(given) && Number(given) >= least) return Number(given);
    throw new InputError(`--${name} takes a whole number from ${least} on, not "${given}".`);
  }

  function oneOf<const Value>(name: string, ...choices: Value[]): Value | undefined {
    const given = text(name);
    const choice = choices.find((each) => String(each) === given);
    if (given !== undefined && !choice)
      throw new InputError(`--${name} takes ${choices.join(' or ')}, not "${given}".`);
    return choice;
  }

  function valueOf(setting: FormSetting) {
    if (setting.type === 'choice')
      return oneOf(nameOf(setting), ...setting.choices.map(({ value }) => value));
    return setting.type === 'file' ? text(nameOf(setting)) : number(nameOf(setting));
  }

  const form: DumpForm = Object.fromEntries(FORM_SETTINGS.map((setting) => [setting.key, valueOf(setting)]));
  const files = mapFiles(unstoredSpec({ ...form, paths: positionals }), (path) =>
    resolveFolders(path, 'read'),
  );
  const config = text('config');
  const isPreset = config !== undefined && !existsSync(config) && !/[./\\]/.test(config);
  return {
    files: positionals.length > 0 ? files : undefined,
    form: storedForm(form) ?? {},
    ...(isPreset ? { preset: config } : { configFile: config && resolveFolders(config, 'read') }),
    parameters: {
      pageSize: number('page', 1),
      oobSize: number('oob'),
      pagesPerBlock: number('pages-per-block', 1),
      ecc: text('ecc'),
      busWidth: oneOf('bus-width', 8, 16),
      variant: text('variant'),
    },
    threads: number('threads', 1),
  };
}

/** What the user typed. Run from a checkout, Electron's first plain argument is the app's own folder. */
export function userArguments(argv: readonly string[], fromCheckout: boolean): string[] {
  const args = argv.slice(1);
  const appFolder = fromCheckout ? args.findIndex((arg) => !arg.startsWith('-')) : -1;
  return args.slice(appFolder + 1);
}
