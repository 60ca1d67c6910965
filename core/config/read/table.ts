import { quoted, Refusal, type Finding, type Path } from '../diagnostics';
import { foldName, KEYS, type Key, type TableKind } from '../keys';
import { isMisspelling, nearestName } from '../nearest';
import { isTable, type Values } from './syntax';
import { Value } from './value';

/** More would bury the first, and would take long to place. */
const MOST_FINDINGS = 100;

const HOMES: Partial<Record<TableKind, string>> = {
  top: 'at the top of the file, before the first table',
  partition: "in a partition's table",
  layout: "in a layout's table",
  bch: "in the table that a layout's ecc_algorithm names",
};

/** Without one of these a config gives the same bytes, or is refused for lacking it. */
const HARMLESS: readonly string[] = [
  ...['format_version', 'layouts', 'layout_name', 'partition_name', 'ecc_strict', 'partitions', 'layout'],
  ...[
    'startblock',
    'endblock',
    'pagesize',
    'oobsize',
    'pages_per_block',
    'block_pages',
    'user_data',
    't',
    'poly',
  ],
  'kind',
];

function homeOf(stray: string): string | undefined {
  return Object.entries(HOMES).find(([kind]) => KEYS[kind as TableKind].some((key) => key === stray))?.[1];
}

function adviceFor(stray: string, known: readonly string[]): string {
  if (homeOf(stray)) return `It belongs ${homeOf(stray)}.`;
  const { name, close } = nearestName(stray, known);
  return close ? `Did you mean "${name}"?` : `The nearest key is "${name}".`;
}

/** A table of a config. Its keys match whatever their case. */
export class Table {
  private readonly spellings: Map<string, string>;
  private strays: string[] = [];

  constructor(
    readonly values: Values,
    readonly path: Path,
    private readonly findings: Finding[],
  ) {
    this.spellings = new Map(Object.keys(values).map((key) => [foldName(key), key]));
  }

  get name(): string {
    return this.path.join('.');
  }

  /** The key as the file spells it. */
  spelling(key: string): string | undefined {
    return Object.hasOwn(this.values, key) ? key : this.spellings.get(foldName(key));
  }

  label(key: string): string {
    return this.path.length === 0 ? key : `[${this.name}] ${key}`;
  }

  at(spelled: string): Value {
    return new Value(this.values[spelled], [...this.path, spelled], this.label(spelled));
  }

  optional(key: Key): Value | undefined {
    const spelled = this.spelling(key);
    // A table at the top is the user's own, even if it has the name of a key, as a partition "bad_blocks" does.
    if (spelled === undefined || (this.path.length === 0 && isTable(this.values[spelled]))) return undefined;
    return this.at(spelled);
  }

  required(key: Key, example: string): Value {
    return this.optional(key) ?? this.refuseMissing(key, example);
  }

  /** Where a key stands, or else the table itself. */
  pathOf(keys: readonly Key[]): Path {
    return keys.map((key) => this.optional(key)).find(Boolean)?.path ?? this.path;
  }

  report(severity: 'incomplete' | 'warning' | 'note', path: Path, message: string): void {
    if (severity === 'incomplete' || this.findings.length < MOST_FINDINGS)
      this.findings.push({ severity, path, message });
  }

  /** Warns of each key that a table of this kind does not have, or spells otherwise. */
  expect(kind: TableKind): this {
    const known: readonly string[] = KEYS[kind];
    const keys = Object.keys(this.values).filter((key) => kind !== 'top' || !isTable(this.values[key]));
    for (const key of keys.filter((key) => !known.includes(key)).slice(0, MOST_FINDINGS)) {
      const right = key.toLowerCase();
      const isRead = known.includes(right) && this.spelling(right) === key;
      if (!isRead) this.addStray(key, known);
      const message = isRead
        ? `is read as "${right}". Write it in lower case.`
        : `is not a key here, and is ignored. ${adviceFor(key, known)}`;
      this.report('warning', [...this.path, key], `${this.label(quoted(key))} ${message}`);
    }
    return this;
  }

  /** Ignoring a key that was meant to decide bytes would give wrong ones, so it is refused. */
  private addStray(stray: string, known: readonly string[]): void {
    this.strays.push(stray);
    const { name } = nearestName(stray, known);
    const isMisplaced = homeOf(stray) !== undefined && !HARMLESS.includes(stray);
    const isMisspelt = isMisspelling(stray, name) && !HARMLESS.includes(name) && !this.spelling(name);
    if (!isMisplaced && !isMisspelt) return;
    const owner = this.path.length === 0 ? 'The config' : `[${this.name}]`;
    throw new Refusal(
      [...this.path, stray],
      `${owner} has no key ${quoted(stray)}. ${adviceFor(stray, known)}`,
    );
  }

  private refuseMissing(key: Key, example: string): never {
    const owner = this.path.length === 0 ? 'The config' : `[${this.name}]`;
    const typo = this.strays.find((stray) => nearestName(stray, [key]).close);
    if (typo !== undefined) {
      throw new Refusal([...this.path, typo], `${owner} has no key ${quoted(typo)}. Did you mean "${key}"?`);
    }
    const place = this.path.length === 0 ? ' before the first table' : '';
    throw new Refusal(this.path, `${owner} lacks "${key}". Add a line such as ${key} = ${example}${place}.`);
  }
}
