/** A config as tables of keys and TOML values, which can be printed whole or compared with another. */
import { KEYS } from '../keys';
import { foldName } from '../nandtool-keys';
import { tableName } from './values';

export interface Entry {
  readonly key: string;
  readonly value: string;
  /** A line to stand above it. */
  readonly comment?: string;
}

export interface Section {
  /** Empty for the keys at the top of the file. */
  readonly table: string;
  /** The name of its description, such as `top`, `layout` or `code`. */
  readonly kind: string;
  readonly entries: readonly Entry[];
}

/** Entries for the values that are given: `false` and `undefined` leave their key out. */
export function entries(values: Partial<Record<string, string | number | false>>): Entry[] {
  return Object.entries(values).flatMap(([key, value]) =>
    value === undefined || value === false ? [] : [{ key: key, value: String(value) }],
  );
}

export function sameEntries(a: readonly Entry[], b: readonly Entry[]): boolean {
  return a.length === b.length && a.every(({ key, value }, i) => key === b[i].key && value === b[i].value);
}

export function printComment({ comment }: Entry): string {
  return comment === undefined ? '' : `# ${comment}\n`;
}

export function printEntry(entry: Entry): string {
  return `${printComment(entry)}${entry.key} = ${entry.value}\n`;
}

export function printSection({ kind, table, entries }: Section): string {
  return (kind === 'top' ? '' : `[${tableName(table)}]\n`) + entries.map(printEntry).join('');
}

/** Hands out table names that differ in more than case, and that nandtool's settings library can look up. */
export class TableNames {
  private readonly taken = new Set<string>(KEYS.top.map(({ key }) => foldName(key)));

  claim(wanted: string, avoided: readonly string[] = []): string {
    // That library reads dots, brackets and double underscores as nesting, and @ as a command.
    const stem =
      wanted
        .trim()
        .replace(/[.@[\]]/g, '_')
        .replace(/_{2,}/g, '_') || 'unnamed';
    const others = new Set(avoided.map(foldName));
    const isFree = (name: string) => !this.taken.has(foldName(name)) && !others.has(foldName(name));
    let name = stem;
    for (let copy = 2; !isFree(name); copy++) name = `${stem.replace(/_$/, '')}_${copy}`;
    this.taken.add(foldName(name));
    return name;
  }
}
