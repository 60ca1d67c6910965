/** The options that several commands share. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { FORM_SETTINGS, STORED_SETTINGS, type DumpForm, type FormSetting } from '../../core/input';
import type { BadBlockPolicy } from '../../core/volume';
import type { MountOptions } from '../../core/results/mount';

const MOST_THREADS = 256;
const MOST_LISTED_BLOCKS = 65_536;
const UNITS: Readonly<Record<string, number>> = { k: 2 ** 10, m: 2 ** 20, g: 2 ** 30 };

/** Reads 2048, 0x800 or 2K. */
export function wholeNumber(least = 0, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const [, digits, unit] = /^(0x[\da-f]+|\d+)(?:([kmg])(?:i?b)?)?$/.exec(text.toLowerCase()) ?? [];
    const value = Number(digits) * (unit ? UNITS[unit] : 1);
    if (value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER ? `from ${least} up` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`Give a whole number ${range}, in decimal or as 0x800.`);
  };
}

function oneOf<T extends number | string>(...choices: T[]): (text: string) => T {
  return (text) => {
    const choice = choices.find((each) => String(each) === text);
    if (choice === undefined) throw new InvalidArgumentError(`Give ${choices.join(' or ')}.`);
    return choice;
  };
}

/** Reads 9,45,300-302, and adds it to what the option gave before. */
function blockList(text: string, earlier: number[] = []): number[] {
  return text.split(',').reduce((blocks, item) => {
    const [first, last = first, ...rest] = item.trim().split('-').map(wholeNumber());
    if (rest.length > 0 || last < first || blocks.length + last - first >= MOST_LISTED_BLOCKS) {
      throw new InvalidArgumentError(`Give up to ${MOST_LISTED_BLOCKS} blocks, as in 9,45,300-302.`);
    }
    return blocks.concat(Array.from({ length: last - first + 1 }, (_, index) => first + index));
  }, earlier);
}

export interface ChipOptions {
  readonly page?: number;
  readonly oob?: number;
  readonly pagesPerBlock?: number;
}

export interface PresetOptions extends ChipOptions {
  readonly ecc?: string;
  readonly busWidth?: 8 | 16;
  readonly variant?: string;
}

export interface ConfigOptions extends PresetOptions {
  readonly config: string;
  readonly markBad?: number[];
  readonly markGood?: number[];
}

export interface DumpOptions extends ChipOptions, DumpForm {
  readonly threads?: number;
}

export interface ReadOptions extends ConfigOptions, DumpOptions {}

export interface OutputOptions {
  readonly output: string;
  readonly force?: boolean;
}

export interface ContentOptions {
  readonly partition?: string[];
  readonly badBlocks?: BadBlockPolicy;
  readonly withSpare?: boolean;
  readonly keepGoing?: boolean;
}

/** In the engine's terms. */
export function contentOf({ partition, badBlocks, withSpare, keepGoing }: ContentOptions): MountOptions {
  return { partitions: partition, badBlocks, withSpare, keepGoing };
}

export const CONFIG_FLAG = [
  '-c, --config <CONFIG>',
  'a TOML file, or a preset from "nandscope list"',
] as const;
export const JSON_FLAG = ['--json', 'print one JSON document'] as const;
export const FORCE_FLAG = ['--force', 'replace what is already there'] as const;
export const DUMP_ARGUMENT = [
  '<DUMP...>',
  'the dump, or its pieces in order: raw, gzip or a text capture',
] as const;

export const partitionOption = (verb: string) =>
  new Option('-p, --partition <NAME>', `${verb} only this partition; may be repeated`).argParser(
    (name, earlier: string[] = []) => [...earlier, name],
  );

export const threadsOption = () =>
  new Option('--threads <N>', 'worker threads (default: one for each core)').argParser(
    wholeNumber(1, MOST_THREADS),
  );

export function addContentOptions(command: Command, verb: string): Command {
  return command
    .addOption(partitionOption(verb))
    .addOption(
      new Option('--bad-blocks <POLICY>', 'keep bad blocks, or skip them as Linux does').choices([
        'keep',
        'skip',
      ]),
    )
    .option('--with-spare', "append each page's spare bytes, as for YAFFS2")
    .option('--keep-going', `${verb} uncorrectable data, and partitions that are cut short, too`);
}

export function addChipOptions(command: Command, heading: string): Command {
  return command
    .optionsGroup(heading)
    .option('--page <BYTES>', 'main bytes per page', wholeNumber(1))
    .option('--oob <BYTES>', 'OOB bytes per page', wholeNumber())
    .option('--pages-per-block <N>', 'pages per erase block (default: 64)', wholeNumber(1));
}

export function addPresetOptions(command: Command, heading = 'For a controller preset:'): Command {
  return addChipOptions(command, heading)
    .option('--ecc <MODE>', 'bch4, bch8, bch24/1024, rs4, hamming, max…')
    .option('--bus-width <BITS>', '8 or 16 (default: 8)', oneOf(8, 16))
    .option('--variant <NAME>', 'one of those that "nandscope list PRESET" shows');
}

function formOption(setting: FormSetting): Option {
  const option = new Option(`${setting.flag} <${setting.placeholder}>`, setting.help);
  if (setting.type === 'file') return option;
  if (setting.type === 'bytes') return option.argParser(wholeNumber());
  const values = setting.choices.map(({ value }) => value);
  return option.choices(values.map(String)).argParser(oneOf(...values));
}

/** Those that a config can hold apply to each of several reads as well as to one dump. */
export function addFormOptions(
  command: Command,
  settings: readonly FormSetting[] = STORED_SETTINGS,
): Command {
  command.optionsGroup('How the dump is stored:');
  for (const setting of settings) command.addOption(formOption(setting));
  return command;
}

export function addDumpOptions(command: Command): Command {
  return addFormOptions(command, FORM_SETTINGS);
}

export function addMarkOptions(command: Command): Command {
  return command
    .option('--mark-bad <BLOCKS>', 'treat these blocks as bad, as in 9,45,300-302', blockList)
    .option('--mark-good <BLOCKS>', 'treat these blocks as good, whatever their markers say', blockList);
}

/** What every command takes that reads a dump with a config. */
export function addReadOptions(command: Command): Command {
  addMarkOptions(command.argument(...DUMP_ARGUMENT))
    .addOption(threadsOption())
    .option(...JSON_FLAG);
  return addDumpOptions(addPresetOptions(command));
}

/** The help's closing section, from what each example does and its arguments. */
export function examples(all: Readonly<Record<string, string>>): string {
  const lines = Object.entries(all).map(([purpose, args]) => `  # ${purpose}\n  nandscope ${args}`);
  return `\nExamples:\n${lines.join('\n')}`;
}
