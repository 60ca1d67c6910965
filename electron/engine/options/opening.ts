/** The options that say how to open a dump, and with which config. */
import { FORM_SETTINGS, STORED_SETTINGS, type DumpForm, type FormSetting } from '../../../core/input';
import { DEFAULT_PAGES_PER_BLOCK } from '../../../core/layout/layout';
import type { Config } from '../../../core/layout/model';
import { blocks, choice, count, path, paths, text } from './kinds';
import { required, under, withFlag, type Option } from './option';

const MOST_THREADS = 256;

export const DUMP_PATHS = required(
  paths('read', '<DUMP...>', 'the dump, or its pieces in order: raw, packed or as text; - is standard input'),
);

/** Typed, it names a file or a preset. The window may only send a config itself, which opens no file. */
export const CONFIG: Option<string | Config> = {
  schema: ({ config }) => config,
  flag: { usage: '-c, --config <CONFIG>', help: 'a TOML file, or a preset from "nandscope list"' },
};

export const THREADS = count('--threads <N>', 'worker threads (default: one for each core)', 1, MOST_THREADS);

export const MARKS = {
  markBad: blocks('--mark-bad <BLOCKS>', 'treat these blocks as bad, as in 9,45,300-302'),
  markGood: blocks('--mark-good <BLOCKS>', 'treat these blocks as good, whatever their markers say'),
};

export const SIZES = {
  pageSize: count('--page <BYTES>', 'main bytes per page', 1),
  oobSize: count('--oob <BYTES>', 'OOB bytes per page'),
  pagesPerBlock: withFlag(
    count('--pages-per-block <N>', `pages per erase block (default: ${DEFAULT_PAGES_PER_BLOCK})`, 1),
    { usual: DEFAULT_PAGES_PER_BLOCK },
  ),
};

export const PRESET_PARAMETERS = under('For a controller preset:', {
  ...SIZES,
  ecc: text('--ecc <MODE>', 'bch4, bch8, bch24/1024, rs4, hamming, max…'),
  busWidth: withFlag(choice<number>('--bus-width <BITS>', '8 or 16 (default: 8)', [8, 16]), { usual: 8 }),
  variant: text('--variant <NAME>', 'one of those that "nandscope list PRESET" shows'),
  usedOob: count('--used-oob <BYTES>', 'the OOB size that the driver believes in, if less than --oob'),
});

type FormOptions = { readonly [Key in keyof DumpForm]-?: Option<NonNullable<DumpForm[Key]>> };

function optionFor(setting: FormSetting): Option {
  const usage = `${setting.flag} <${setting.placeholder}>`;
  if (setting.type === 'file') return path('read', usage, setting.help);
  if (setting.type === 'text') return text(usage, setting.help);
  if (setting.type === 'bytes') return count(usage, setting.help);
  const values = setting.choices.map(({ value }) => value);
  return choice<string | number>(usage, setting.help, values);
}

function formOptions(settings: readonly FormSetting[]) {
  const options = settings.map((setting) => [setting.key, optionFor(setting)] as const);
  return under('How the dump is stored:', Object.fromEntries(options)) as FormOptions;
}

export const FORM = formOptions(FORM_SETTINGS);

/** For each of several dumps alike, so without the settings that join files into one. */
export const FORM_OF_EACH = formOptions([
  ...STORED_SETTINGS,
  ...FORM_SETTINGS.filter(({ key }) => key === 'member'),
]);

/** What the window takes when it is started. */
export const LAUNCH_OPTIONS = { config: CONFIG, ...PRESET_PARAMETERS, ...FORM, threads: THREADS };
