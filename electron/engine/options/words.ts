/** Options as the words of a command. */
import { valuesIn, type Flag, type Options } from './option';

/** The parts of a flag's usage. An argument has neither name. */
export function spellingOf({ usage }: Flag<unknown>) {
  return {
    short: /^-\w\b/.exec(usage)?.[0],
    long: /--[\w-]+/.exec(usage)?.[0],
    takesValue: /[<[]/.test(usage),
  };
}

function wordsFor(flag: Flag<unknown>, value: unknown): string[] {
  if (value === flag.usual) return [];
  const { long, takesValue } = spellingOf(flag);
  const texts = flag.write?.(value) ?? [String(value)];
  if (long === undefined) return [...texts];
  if (!takesValue) return [(value === false && flag.opposite) || long];
  // Standing alone, a value that starts with a dash could be taken for a flag.
  return texts.flatMap((text) => (text.startsWith('-') ? [`${long}=${text}`] : [long, text]));
}

/** The words that give these values, in the table's order. Defaults are left out. */
export function wordsOf(table: Options, values: object): string[] {
  const set = valuesIn(table, values);
  return Object.entries(table).flatMap(([key, { flag }]) =>
    flag && key in set ? wordsFor(flag, set[key]) : [],
  );
}
