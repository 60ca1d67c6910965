import { hexToBytes } from '../../binary/hex';
import { quoted, Refusal, type Path } from '../diagnostics';
import { didYouMean } from '../nearest';
import { isTable } from './syntax';

/** Above what any key takes, so that an absurd list is refused before it is read. */
const MOST_ITEMS = 65_536;

function describe(raw: unknown): string {
  if (typeof raw === 'string') return `the text ${quoted(raw)}`;
  if (Array.isArray(raw)) return `a list of ${raw.length}`;
  if (isTable(raw)) return 'a table';
  return raw instanceof Date ? 'a date' : String(raw);
}

/** One value of a config, which knows where it stands and so can refuse with its table and key. */
export class Value {
  constructor(
    readonly raw: unknown,
    readonly path: Path,
    /** As in `[boot] startblock`. */
    readonly label: string,
  ) {}

  refuse(message: string): never {
    throw new Refusal(this.path, `${this.label} ${message}`);
  }

  mustBe(expected: string, hint = ''): never {
    this.refuse(`must be ${expected}, but is ${describe(this.raw)}.${hint}`);
  }

  integer(least = 0): number {
    const { raw } = this;
    if (typeof raw === 'number' && Number.isSafeInteger(raw) && raw >= least) return raw;
    if (typeof raw === 'bigint') this.refuse(`is too large: ${raw.toString().slice(0, 30)}.`);
    const isQuotedNumber = typeof raw === 'string' && Number.isInteger(Number(raw));
    this.mustBe(
      `a whole number${Number.isFinite(least) ? ` from ${least} up` : ''}`,
      isQuotedNumber ? ' Remove the quotes.' : '',
    );
  }

  boolean(): boolean {
    return typeof this.raw === 'boolean' ? this.raw : this.mustBe('true or false');
  }

  text(): string {
    return typeof this.raw === 'string' ? this.raw : this.mustBe('text in quotes');
  }

  choice<T extends string | number>(choices: readonly T[]): T {
    const given = typeof this.raw === 'string' ? this.raw.toLowerCase() : this.raw;
    const hint = typeof given === 'string' ? didYouMean(given, choices.map(String)) : '';
    return (
      choices.find((choice) => choice === given) ??
      this.mustBe(choices.map((choice) => JSON.stringify(choice)).join(' or '), hint)
    );
  }

  hexBytes(expected = 'hex digits in quotes, two a byte'): Uint8Array {
    const bytes = typeof this.raw === 'string' ? hexToBytes(this.raw.replace(/^0x|\s/gi, '')) : undefined;
    return bytes ?? this.mustBe(expected);
  }

  list(expected = 'a list'): Value[] {
    if (!Array.isArray(this.raw)) this.mustBe(expected);
    if (this.raw.length > MOST_ITEMS) {
      this.refuse(`lists ${this.raw.length} items. The limit is ${MOST_ITEMS}.`);
    }
    const joint = typeof this.path.at(-1) === 'number' ? '.' : ' item ';
    return this.raw.map(
      (item, index) => new Value(item, [...this.path, index], `${this.label}${joint}${index + 1}`),
    );
  }

  pair(expected: string): [number, number] {
    const items = this.list(expected);
    return items.length === 2 ? [items[0].integer(), items[1].integer()] : this.mustBe(expected);
  }
}
