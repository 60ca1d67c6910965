/** Gives commander the flags of a table of options. */
import { Argument, InvalidArgumentError, Option as Switch, type Command as Parser } from 'commander';
import type { Flag, Options } from '../engine/options/option';
import { spellingOf } from '../engine/options/words';

function reading<Target extends Argument | Switch>(target: Target, flag: Flag<unknown>): Target {
  if (flag.choices) target.choices(flag.choices);
  else if (flag.read) {
    target.argParser((text, earlier) => {
      const value = flag.read?.(text, earlier);
      if (value === undefined) throw new InvalidArgumentError(`Give ${flag.expects}.`);
      return value;
    });
  }
  return target;
}

function addArgument(parser: Parser, flag: Flag<unknown>): () => unknown {
  if (parser.registeredArguments.at(-1)?.variadic) return addAfterList(parser, flag);
  const place = parser.registeredArguments.length;
  parser.addArgument(reading(new Argument(flag.usage, flag.help), flag));
  return () => parser.processedArgs[place];
}

/** Commander takes a list only as the last argument, so in `<DUMP...> <PATH>` the list's last word is split off. */
function addAfterList(parser: Parser, flag: Flag<unknown>): () => unknown {
  const list = parser.registeredArguments.length - 1;
  const argument = parser.registeredArguments[list];
  let value: unknown;
  parser.usage(`[options] <${argument.name()}...> ${flag.usage}`);
  argument.description = `${argument.description}. Then ${flag.usage}: ${flag.help}`;
  parser.hook('preAction', () => {
    if (parser.processedArgs[list].length < 2)
      parser.error(`missing required argument '${flag.usage.slice(1, -1)}'`);
    value = parser.processedArgs[list].pop();
  });
  return () => value;
}

function addSwitch(parser: Parser, flag: Flag<unknown>, required = false): () => unknown {
  const { usage, help, heading, alias, opposite } = flag;
  const option = reading(new Switch(usage, help), flag).makeOptionMandatory(required);
  parser.addOption(heading ? option.helpGroup(heading) : option);
  if (opposite) {
    const other = new Switch(opposite, `the opposite of ${usage}`);
    parser
      .addOption(other)
      .on(`option:${other.name()}`, () => parser.setOptionValue(option.attributeName(), false));
  }
  if (alias) {
    const other = new Switch(`${alias} <VALUE>`).hideHelp();
    parser
      .addOption(other)
      .on(`option:${other.name()}`, (text) => parser.setOptionValue(option.attributeName(), text));
  }
  return () => parser.getOptionValue(option.attributeName());
}

/** Returns a function that gives the options' values, by their keys, once the arguments are parsed. */
export function addFlags(parser: Parser, options: Options): () => Record<string, unknown> {
  const getters = Object.entries(options).flatMap(([key, { flag, required }]) => {
    if (!flag) return [];
    return [
      { key, get: spellingOf(flag).long ? addSwitch(parser, flag, required) : addArgument(parser, flag) },
    ];
  });
  return () => Object.fromEntries(getters.map(({ key, get }) => [key, get()]));
}
