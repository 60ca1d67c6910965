/**
 * An option is described once. The command line's flag, the report's command, the type and the validation of the
 * window's request, and the paths that the window may name all follow from that description.
 */
import type { ZodType } from 'zod';
import type { Schemas } from './schemas';

/** What a path is used for. The window may name only paths that the user chose for that use. */
export type PathUse = 'read' | 'saveConfig' | 'saveCase' | 'saveImage' | 'exportFolder' | 'mountFolder';

/** How an option is typed. */
export interface Flag<Value> {
  /** As the help shows it: `-p, --partition <NAME>`, `--force`, `--no-hash`, or `<DATA>` for an argument. */
  readonly usage: string;
  readonly help: string;
  /** The help's section, if not the first. */
  readonly heading?: string;
  /** Another spelling, which the help does not list. */
  readonly alias?: string;
  /** For a switch whose default is neither on nor off: the flag that turns it off. */
  readonly opposite?: string;
  /** The words that it takes, if the help is to list them. */
  readonly choices?: readonly string[];
  /** The words that a shell offers for it. */
  readonly suggestions?: readonly string[];
  /** What it takes, for an error: "16 or 32". */
  readonly expects?: string;
  /** The default, which a written command leaves out. */
  readonly usual?: Value;
  /** Undefined for text that it does not take. `earlier` is what the same flag gave before. */
  read?(text: string, earlier?: Value): Value | undefined;
  /** The texts that `read` turns back into the value, one for each time that the flag is given. */
  write?(value: Value): readonly string[];
}

export interface Option<Value = unknown> {
  /** A function, so that the command line, whose flags check themselves, never pays for loading zod. */
  schema(schemas: Schemas): ZodType<Value>;
  /** Without one, the command line does not offer the option. */
  readonly flag?: Flag<Value>;
  readonly required?: boolean;
  /** Set where the value is a path, or a list of paths. */
  readonly use?: PathUse;
  /** The paths in a value that holds more than paths. */
  pathsOf?(value: Value): readonly string[];
  readonly notFromWindow?: boolean;
}

export type Options = Readonly<Record<string, Option>>;

type KeysWith<Table, Mark> = { [Key in keyof Table]: Table[Key] extends Mark ? Key : never }[keyof Table];
type ValueOf<Described> = Described extends Option<infer Value> ? Value : never;

export type Values<Table> = { readonly [Key in KeysWith<Table, { required: true }>]: ValueOf<Table[Key]> } & {
  readonly [Key in Exclude<keyof Table, KeysWith<Table, { required: true }>>]?: ValueOf<Table[Key]>;
};

export type WindowValues<Table> = Values<Omit<Table, KeysWith<Table, { notFromWindow: true }>>>;

export function required<Described extends Option>(option: Described) {
  return { ...option, required: true as const };
}

export function notFromWindow<Described extends Option>(option: Described) {
  return { ...option, notFromWindow: true as const };
}

/** The same option, with its flag described otherwise. */
export function withFlag<Value>(
  option: Option<Value>,
  changes: Partial<Flag<NoInfer<Value>>>,
): Option<Value> {
  return { ...option, flag: option.flag && { ...option.flag, ...changes } };
}

/** The same options, in a section of the help that has this heading. */
export function under<Table extends Options>(heading: string, table: Table): Table {
  const moved = Object.entries(table).map(([key, option]) => [key, withFlag(option, { heading })]);
  return Object.fromEntries(moved) as Table;
}

/** Those of `values` that the table describes, and that are set. */
export function valuesIn<Table extends Options>(table: Table, values: object): Partial<Values<Table>> {
  const set = Object.entries(values).filter(([key, value]) => key in table && value !== undefined);
  return Object.fromEntries(set) as Partial<Values<Table>>;
}

/** Every path among the values, with what it is used for. */
export function pathsIn(table: Options, values: object): { path: string; use: PathUse }[] {
  return Object.entries(valuesIn(table, values)).flatMap(([key, value]) => {
    const { use, pathsOf } = table[key];
    return use ? (pathsOf?.(value) ?? ([value].flat() as string[])).map((path) => ({ path, use })) : [];
  });
}

/** The schema of each option that the window may send. */
export function fieldsOf(table: Options, schemas: Schemas): Record<string, ZodType> {
  const fields = Object.entries(table)
    .filter(([, option]) => !option.notFromWindow)
    .map(([key, { schema, required }]) => [key, required ? schema(schemas) : schema(schemas).optional()]);
  return Object.fromEntries(fields);
}

/** What the window may send for these options. Any other key is refused. */
export function schemaOf<Table extends Options>(
  table: Table,
  schemas: Schemas,
): ZodType<WindowValues<Table>> {
  return schemas.z.strictObject(fieldsOf(table, schemas)) as ZodType<WindowValues<Table>>;
}
