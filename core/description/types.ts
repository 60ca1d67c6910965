/**
 * The terms in which the config is described. A description is plain data, from which all else follows: the
 * TypeScript types, the bounds that are checked, the TOML reader and writer, the message schema and the JSON Schema.
 * It needs no schema library, which the command line would have to load at every start.
 */

/** What a bound may depend on. `own` holds the other numbers of the same record. */
export interface Surroundings {
  readonly rawPageSize: number;
  readonly pagesPerBlock: number;
  readonly own: Readonly<Record<string, number>>;
}

export type Bound = number | ((surroundings: Surroundings) => number);

/** Of a number, of a text's length or of a list's. */
export interface Bounds {
  /** What messages call the number, as in "The page size is 0". */
  readonly label: string;
  readonly least: Bound;
  readonly most: Bound;
}

export interface Field {
  readonly type: Shape;
  readonly about: string;
  /** Its key in a file. Without one, `core/config` builds it from other keys, or it is a flat record. */
  readonly key?: string;
  /** A second name for the key, which counts first. */
  readonly alias?: string;
  readonly default?: unknown;
  /** It may be absent from the model too. */
  readonly optional?: boolean;
  /** A file may leave it out, and `core/config` then works it out. */
  readonly derived?: boolean;
  /** A value in TOML, for the message that a required key is missing. */
  readonly example?: string;
  /** It decides no byte of an output, so a misspelling of it gets only a warning. */
  readonly harmless?: boolean;
}

export type Fields = Readonly<Record<string, Field>>;

/** How a record stands in a file. */
export interface Storage {
  /** The kind of its table. */
  readonly name: string;
  /** Its keys stand among those of the record that holds it. */
  readonly flat?: boolean;
  /** Names a table of its own for it. Without this it is written inline. A reader takes either. */
  readonly nameTable?: (value: never) => string;
  /** Defaults are left out. Otherwise only `false` and empty lists are. */
  readonly terse?: boolean;
}

export interface RecordShape extends Storage {
  readonly kind: 'record';
  readonly fields: Fields;
}

/** One of several records, told apart by `kind`: in the model an option's key, and in a file its name. */
export interface VariantsShape extends Storage {
  readonly kind: 'variants';
  readonly options: Readonly<Record<string, RecordShape>>;
  /** The option that is written without its kind. */
  readonly usual?: string;
}

export type Shape =
  | { readonly kind: 'integer'; readonly bounds: Bounds; readonly hex?: boolean }
  /** A `lenient` flag takes any value, by its truth in Python, as nandtool does. */
  | { readonly kind: 'flag'; readonly lenient?: boolean }
  | { readonly kind: 'text'; readonly bounds?: Bounds }
  | { readonly kind: 'choice'; readonly choices: readonly (string | number)[] }
  /** A list in the model, and one text with spaces in a file. */
  | { readonly kind: 'words'; readonly pattern: RegExp; readonly advice: string }
  /** A Uint8Array in the model, and hex digits in a file. */
  | { readonly kind: 'bytes'; readonly most: number }
  /** One of `words`, or a list of bytes, which a file gives as hex digits. */
  | { readonly kind: 'mask'; readonly words: readonly string[] }
  /** Bits of the raw page or, with `orFill`, constant bytes. */
  | { readonly kind: 'range'; readonly label: string; readonly orFill?: boolean }
  | { readonly kind: 'pair'; readonly item: Shape; readonly example: string }
  | { readonly kind: 'list'; readonly item: Shape; readonly bounds?: Bounds; readonly perRow?: number }
  | RecordShape
  | VariantsShape;

/** Carries the type of a shape's values. The property never exists. */
export interface Holding<Value> {
  readonly value?: Value;
}

export type ValueOf<Of> = Of extends Holding<infer Value> ? Value : never;

export type Flattened<Of> = { [Key in keyof Of]: Of[Key] } & {};

export type ValuesOf<Of extends Fields> = Flattened<
  {
    readonly [Key in keyof Of as Of[Key] extends { optional: true } ? never : Key]: ValueOf<Of[Key]['type']>;
  } & {
    readonly [Key in keyof Of as Of[Key] extends { optional: true } ? Key : never]?: ValueOf<Of[Key]['type']>;
  }
>;

/** A record of the model, as code that follows a description sees it. */
export type AnyRecord = Readonly<Record<string, unknown>>;
