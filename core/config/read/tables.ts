import { quoted, type Finding } from '../diagnostics';
import { didYouMean } from '../nearest';
import { isTable, type Values } from './syntax';
import { Table } from './table';
import type { Value } from './value';

/** The tables of one file, found by the names that its values give. */
export class Tables {
  readonly top: Table;
  private readonly opened = new Map<Values, Table>();

  constructor(
    values: Values,
    private readonly findings: Finding[],
  ) {
    this.top = new Table(values, [], findings);
  }

  get names(): string[] {
    return Object.keys(this.top.values).filter((name) => isTable(this.top.values[name]));
  }

  /** The tables that nothing has named so far. */
  unused(): Value[] {
    return this.names.map((name) => this.top.at(name)).filter(({ raw }) => !this.opened.has(raw as Values));
  }

  /** The table that a value names, or that it is. */
  resolve(value: Value): Table {
    if (isTable(value.raw)) return this.open(value.raw, value);
    if (typeof value.raw !== 'string') value.mustBe('the name of a table, in quotes');
    const name = value.raw;
    // nandtool follows the dots of a name into nested tables.
    const table = this.follow([name]) ?? this.follow(name.split('.'));
    if (!table) {
      const hint = didYouMean(name, this.names) || ' Add it, or change the name.';
      value.refuse(`names the table ${quoted(name)}, which is missing.${hint}`);
    }
    if (table.name.normalize() !== name.normalize()) {
      const message = `${value.label}: ${quoted(name)} is read as ${quoted(table.name)}. Match their case.`;
      table.report('warning', value.path, message);
    }
    return table;
  }

  private follow(steps: readonly string[]): Table | undefined {
    let table = this.top;
    for (const step of steps) {
      const spelled = table.spelling(step);
      const value = spelled === undefined ? undefined : table.at(spelled);
      if (!value || !isTable(value.raw)) return undefined;
      table = this.open(value.raw, value);
    }
    return table;
  }

  private open(values: Values, { path }: Value): Table {
    const table = this.opened.get(values) ?? new Table(values, path, this.findings);
    this.opened.set(values, table);
    return table;
  }
}
