import { quoted, Refusal, type Finding, type Path } from '../diagnostics';
import { isRequired, KEYS, type KeyField } from '../keys';
import { foldName } from '../nandtool-keys';
import { isMisspelling, nearestName } from '../nearest';
import { isTable, type Values } from './syntax';
import { Value } from './value';

/** More would bury the first, and would take long to place. */
const MOST_FINDINGS = 100;

const HOMES = {
  top: 'at the top of the file, before the first table',
  partition: "in a partition's table",
  layout: "in a layout's table",
  bch: "in the table that a layout's ecc_algorithm names",
};

/** What a key that its table does not have was probably meant to be. */
function meaningOf(stray: string, known: readonly KeyField[]): { field?: KeyField; advice: string } {
  for (const [kind, home] of Object.entries(HOMES)) {
    // Any table may have a `kind` of the user's own.
    const field = KEYS[kind].find(({ key }) => key === stray && key !== 'kind');
    if (field) return { field, advice: `It belongs ${home}.` };
  }
  const { name, close } = nearestName(
    stray,
    known.map(({ key }) => key),
  );
  return {
    field: known.find(({ key }) => key === name && isMisspelling(stray, name)),
    advice: close ? `Did you mean "${name}"?` : `The nearest key is "${name}".`,
  };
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

  optional(key: string): Value | undefined {
    const spelled = this.spelling(key);
    // A table at the top is the user's own, even if it has the name of a key, as a partition "bad_blocks" does.
    if (spelled === undefined || (this.path.length === 0 && isTable(this.values[spelled]))) return undefined;
    return this.at(spelled);
  }

  required(key: string, example: string): Value {
    return this.optional(key) ?? this.refuseMissing(key, example);
  }

  /** Where a key stands, or else the table itself. */
  pathOf(keys: readonly string[]): Path {
    return keys.map((key) => this.optional(key)).find(Boolean)?.path ?? this.path;
  }

  report(severity: 'incomplete' | 'warning' | 'note', path: Path, message: string): void {
    if (severity === 'incomplete' || this.findings.length < MOST_FINDINGS)
      this.findings.push({ severity, path, message });
  }

  /** Warns of each key that is not among `known`, or is spelled otherwise. */
  expect(known: readonly KeyField[]): this {
    const isKnown = (name: string) => known.some(({ key }) => key === name);
    const keys = Object.keys(this.values).filter((key) => this.path.length > 0 || !isTable(this.values[key]));
    for (const key of keys.filter((key) => !isKnown(key)).slice(0, MOST_FINDINGS)) {
      const right = key.toLowerCase();
      const isRead = isKnown(right) && this.spelling(right) === key;
      const message = isRead ? `is read as "${right}". Write it in lower case.` : this.ignore(key, known);
      this.report('warning', [...this.path, key], `${this.label(quoted(key))} ${message}`);
    }
    return this;
  }

  /** Says that a key is ignored. If it was meant to decide bytes, that would give wrong ones, so it is refused. */
  private ignore(stray: string, known: readonly KeyField[]): string {
    this.strays.push(stray);
    const { field, advice } = meaningOf(stray, known);
    // A required key is missed anyway, and a near miss beside the right key is some other word.
    const isLost = field && !isRequired(field) && (field.key === stray || !this.spelling(field.key));
    if (!isLost || field.harmless) return `is not a key here, and is ignored. ${advice}`;
    throw new Refusal([...this.path, stray], `${this.owner} has no key ${quoted(stray)}. ${advice}`);
  }

  private get owner(): string {
    return this.path.length === 0 ? 'The config' : `[${this.name}]`;
  }

  refuseMissing(key: string, example = '…'): never {
    const { owner } = this;
    const typo = this.strays.find((stray) => nearestName(stray, [key]).close);
    if (typo !== undefined) {
      throw new Refusal([...this.path, typo], `${owner} has no key ${quoted(typo)}. Did you mean "${key}"?`);
    }
    const place = this.path.length === 0 ? ' before the first table' : '';
    throw new Refusal(this.path, `${owner} lacks "${key}". Add a line such as ${key} = ${example}${place}.`);
  }
}
