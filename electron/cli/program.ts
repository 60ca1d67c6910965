import { Command, CommanderError } from 'commander';
import { didYouMean } from '../../core/config/nearest';
import { InputError } from '../../core/errors';
import { description, version } from '../../package.json';
import { COMMAND_NAMES, firstWordIndex, isCommandName, type CommandName } from './command-line';
import { examples } from './options';
import type { Session } from './session';

export type DefineCommand = (command: Command, session: Session) => void;

/** Only the command that is asked for is loaded, which keeps start-up quick. */
const COMMANDS: Readonly<Record<CommandName, () => Promise<{ define: DefineCommand }>>> = {
  list: () => import('./commands/list'),
  scan: () => import('./commands/scan'),
  export: () => import('./commands/export'),
  encode: () => import('./commands/encode'),
  repair: () => import('./commands/repair'),
  detect: () => import('./commands/detect'),
  partitions: () => import('./commands/partitions'),
  mount: () => import('./commands/mount'),
  merge: () => import('./commands/merge'),
  chip: () => import('./commands/chip'),
  sample: () => import('./commands/sample'),
};

const EXAMPLES = examples({
  'Open a dump in the window': 'dump.bin',
  'Find its layout': 'detect dump.bin -o layout.toml',
  'Find its partitions': 'partitions dump.bin -c layout.toml -o chip.toml',
  'Correct and export them': 'export dump.bin -c chip.toml -o out',
  'Count the bitflips under a preset': 'scan dump.bin -c qcom_nandc --page 2048 --oob 64 --ecc bch4',
});

const EXIT_STATUSES = `
Exit status:
  0  fine
  1  uncorrectable data in a strict partition, or nothing found
  2  bad input`;

function createProgram(): Command {
  return new Command('nandscope')
    .usage('[DUMP] [-c CONFIG] [--page N --oob N]\n       nandscope COMMAND [options]')
    .description(`${description}. Without a command, the window opens.`)
    .version(version, '-V, --version', 'show the version')
    .helpOption('-h, --help', 'show this help')
    .helpCommand('help [COMMAND]', 'show the options of a command, with examples')
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .configureOutput({ outputError: () => {} })
    .addHelpText('after', `${EXAMPLES}\n${EXIT_STATUSES}`)
    .exitOverride();
}

function usageError({ code, message }: CommanderError, command: string): InputError {
  const cause = code === 'commander.help' ? 'name a command' : message.replace(/^error: /, '');
  const sentence = cause.replace(/\n\((.*)\)$/, '. $1').replace(/(?<![.?])$/, '.');
  return new InputError(`${sentence[0].toUpperCase()}${sentence.slice(1)} See "nandscope ${command}--help".`);
}

export async function runProgram(args: readonly string[], session: Session): Promise<void> {
  const index = firstWordIndex(args);
  const word = args[index] ?? '';
  const isKnown = isCommandName(word);
  const asksForHelp = word === 'help' || args.some((arg) => /^(-h|--help|-V|--version)$/.test(arg));
  if (!isKnown && !asksForHelp) {
    const cause = word === '' ? 'Name a command.' : `"${word}" is not a command.`;
    throw new InputError(`${cause}${didYouMean(word, COMMAND_NAMES)} See "nandscope --help".`);
  }

  const program = createProgram();
  for (const name of isKnown ? [word] : COMMAND_NAMES) {
    (await COMMANDS[name]()).define(program.command(name), session);
  }
  try {
    // Options may stand before the command too.
    await program.parseAsync(isKnown ? [word, ...args.toSpliced(index, 1)] : args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode !== 0) throw usageError(error, isKnown ? `${word} ` : '');
  }
}
