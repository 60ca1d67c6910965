/** What may be typed where, read from the tables of options. Each shell's script is this in its own words. */
import { PRESETS } from '../../../presets';
import { LAUNCH_OPTIONS } from '../../engine/options/opening';
import type { Flag, Options, PathUse } from '../../engine/options/option';
import { spellingOf } from '../../engine/options/words';
import type { Command } from '../command';
import { optionsOf } from '../perform';

/** What to offer for a value. A number gets neither words nor paths. */
export interface Offer {
  readonly words: readonly string[];
  readonly paths?: 'files' | 'folders';
}

export interface Switch {
  /** With their dashes. */
  readonly names: readonly string[];
  readonly help: string;
  /** Absent if it takes no value. */
  readonly value?: Offer;
}

export interface Usage {
  readonly name: string;
  readonly summary: string;
  readonly switches: readonly Switch[];
  readonly operands: Offer;
}

export interface Grammar {
  readonly commands: readonly Usage[];
  /** What may stand where no command has been named. Its name is empty. */
  readonly window: Usage;
}

const HELP: Switch = { names: ['-h', '--help'], help: 'show the help' };
const VERSION: Switch = { names: ['-V', '--version'], help: 'show the version' };
const PRESET_NAMES = PRESETS.map(({ name }) => name);

function offerFor({ usage, suggestions = [] }: Flag<unknown>, use?: PathUse): Offer {
  if (usage.includes('<CONFIG>')) return { words: PRESET_NAMES, paths: 'files' };
  if (usage.includes('[PRESET]')) return { words: PRESET_NAMES };
  return { words: suggestions, paths: use && (use.endsWith('Folder') ? 'folders' : 'files') };
}

function usageOf(name: string, summary: string, options: Options): Usage {
  const switches: Switch[] = [];
  let operands: Offer | undefined;
  for (const { flag, use } of Object.values(options)) {
    if (!flag) continue;
    const { short, long, takesValue } = spellingOf(flag);
    const value = takesValue ? offerFor(flag, use) : undefined;
    if (long) switches.push({ names: short ? [short, long] : [long], help: flag.help, value });
    else operands ??= value;
    if (flag.opposite) switches.push({ names: [flag.opposite], help: `the opposite of ${long}` });
  }
  return { name, summary, switches: [...switches, HELP], operands: operands ?? { words: [] } };
}

export function grammarOf(table: Readonly<Record<string, Command>>): Grammar {
  const names = Object.keys(table);
  const commands = names.map((name) => usageOf(name, table[name].summary, optionsOf(table[name])));
  const help = { ...usageOf('help', 'show the options of a command', {}), operands: { words: names } };
  const window = usageOf('', 'open the window', LAUNCH_OPTIONS);
  return {
    commands: [...commands, help],
    window: { ...window, switches: [...window.switches, VERSION], operands: { words: [], paths: 'files' } },
  };
}
