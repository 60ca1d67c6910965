/** What an input step says about itself. The config's keys, the flags and the window's controls follow from it. */
import type { Finding } from '../findings';
import type { ByteSource } from '../source';
import type { FileRun, PageSizes, SourcePlan, StepNode } from './plan';

interface Described<Value> {
  readonly flag: `--${string}`;
  /** Stands for the value in the command line's help. */
  readonly placeholder: string;
  /** Only what holds for every dump from one reader belongs in a config. The names of files do not. */
  readonly configKey?: string;
  /** Of its control in the window. */
  readonly label: string;
  readonly help: string;
  /** A phrase for the report, such as "a header of 16 bytes". */
  describe(value: Value): string;
  /** The one value that does the work of two in a row. Without it, the second replaces the first. */
  combine?(first: Value, second: Value): Value | undefined;
  /** If the step then goes page by page: whether it must be given the page sizes, or can tell them itself. */
  pageSizes?(value: Value): 'needs' | 'tells' | undefined;
}

export interface BytesSetting extends Described<number> {
  readonly type: 'bytes';
}

export interface ChoiceSetting<Value extends string | number = string | number> extends Described<Value> {
  readonly type: 'choice';
  readonly choices: readonly { readonly value: Value; readonly label: string }[];
  /** The choice that holds when none is given. Without one, the step is off then. */
  readonly usual?: Value;
  /** It means nothing for a dump in one file. */
  readonly severalFiles?: boolean;
}

/** A file beside those that hold the pages. */
export interface FileSetting extends Described<string> {
  readonly type: 'file';
  /** What reports call the file's part in the dump. */
  readonly role: string;
}

export interface TextSetting extends Described<string> {
  readonly type: 'text';
}

export type Setting = BytesSetting | ChoiceSetting | FileSetting | TextSetting;
export type Settings = Readonly<Record<string, Setting>>;

export const bytes = (about: Omit<BytesSetting, 'type' | 'placeholder'>): BytesSetting => ({
  type: 'bytes',
  placeholder: 'BYTES',
  ...about,
});

export const choice = <const Value extends string | number>(
  about: Omit<ChoiceSetting<Value>, 'type'>,
): ChoiceSetting<Value> => ({ type: 'choice', ...about });

export const file = (about: Omit<FileSetting, 'type' | 'placeholder'>): FileSetting => ({
  type: 'file',
  placeholder: 'FILE',
  ...about,
});

export const text = (about: Omit<TextSetting, 'type'>): TextSetting => ({ type: 'text', ...about });

export type ValuesOf<Of extends Settings> = {
  readonly [Key in keyof Of]?: Of[Key] extends Described<infer Value> ? Value : never;
};

/** Bytes on their way to being the dump. */
export interface Stream {
  readonly plan: SourcePlan;
  /** What messages call it. */
  readonly name: string;
}

/** What the steps hand on. It starts with a stream for each file of pages, and ends with one. */
export interface Stage {
  readonly streams: readonly Stream[];
  /** The page sizes that the files themselves tell. */
  readonly told?: PageSizes;
  /** The page sizes that a step has built on. Under others, the same files spell another dump. */
  readonly used?: PageSizes;
}

export interface StepContext {
  /** The page sizes that the user or the config gives. */
  readonly given: Partial<PageSizes>;
  /** The file that the setting with this role names. */
  sideFile(role: string): Stream;
  report(finding: Finding): void;
}

/** Leads a range of bytes back to the files, in order. */
export type Origin = (offset: number, length: number) => FileRun[];

/** A step that has no nodes of its own. */
export interface PlainStep<Of extends Settings = Settings> {
  /** By their keys in a dump's form. */
  readonly settings: Of;
  /** Adds its nodes to the plans, or returns the stage as it is. */
  apply?(stage: Stage, form: ValuesOf<Of>, context: StepContext): Stage;
}

export interface InputStep<
  Of extends Settings = Settings,
  Node extends StepNode = StepNode,
> extends PlainStep<Of> {
  /** Also the `kind` of its nodes in a plan. */
  readonly kind: string;
  /** The reader may trust its caller to stay within the node's size. */
  reader(node: Node, inputs: readonly ByteSource[]): ByteSource['read'];
  origin(node: Node, inputs: readonly Origin[]): Origin;
}

export function defineStep<Of extends Settings, Node extends StepNode>(step: InputStep<Of, Node>) {
  return step;
}

export function totalSize(parts: readonly Stream[]): number {
  return parts.reduce((sum, { plan }) => sum + plan.size, 0);
}

export function jointName(parts: readonly Stream[]): string {
  return parts.map(({ name }) => name).join(' + ');
}

/** For a step that wraps each stream in a node of its own. */
export function wrapStreams<Node extends StepNode>(stage: Stage, wrap: (stream: Stream) => Node): Stage {
  return { ...stage, streams: stage.streams.map((stream) => ({ name: stream.name, plan: wrap(stream) })) };
}
