import { Command as Parser, CommanderError } from 'commander';
import { didYouMean } from '../../core/config/nearest';
import { InputError } from '../../core/errors';
import { description, version } from '../../package.json';
import type { Command } from './command';
import { ALL_COMMANDS, COMMAND_NAMES, firstWordIndex, isCommandName } from './command-line';
import { addFlags } from './flags';
import { optionsOf, perform } from './perform';
import type { Session } from './session';

/** The help's closing section. */
function examples(all: Command['examples']): string {
  const lines = Object.entries(all).map(([purpose, args]) => `  # ${purpose}\n  nandscope ${args}`);
  return `\nExamples:\n${lines.join('\n')}`;
}

const EXAMPLES = examples({
  'From a dump to its files': 'extract dump.bin -o out',
  'Open a dump in the window': 'dump.bin',
  'Find its layout': 'detect dump.bin -o layout.toml',
  'Find its partitions': 'partitions dump.bin -c layout.toml -o chip.toml',
  'Correct and export them': 'export dump.bin -c chip.toml -o out',
  'Count the bitflips under a preset': 'scan dump.bin -c qcom_nandc --page 2048 --oob 64 --ecc bch4',
});

const EXIT_STATUSES = `
Exit status:
  0  fine
  1  lost data, a failed read, a wrong layout, or nothing found
  2  bad input`;

function createProgram(): Parser {
  return new Parser('nandscope')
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
    const { default: command } = await ALL_COMMANDS[name]();
    const parser = program.command(name).description(command.summary);
    const values = addFlags(parser, optionsOf(command));
    parser
      .addHelpText('after', examples(command.examples))
      .action(() => perform(name, command, values(), session));
  }
  try {
    // Options may stand before the command too.
    await program.parseAsync(isKnown ? [word, ...args.toSpliced(index, 1)] : args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode !== 0) throw usageError(error, isKnown ? `${word} ` : '');
  }
}
