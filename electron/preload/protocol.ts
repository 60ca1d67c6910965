/**
 * Every message between the window and the main process. A request's name fixes the types of its parameters,
 * its reply and its updates. Any request can fail, report progress and be cancelled.
 */
import type { PresetParameters } from '../../core/detect/rank';
import type { Detection, GeometryGuess, GeometryHints } from '../../core/detect/result';
import type { Variant } from '../../core/detect/variants';
import type { Config, DumpForm, Geometry, Layout } from '../../core/layout/model';
import type { ExportOptions, ExportResult } from '../../core/results/export';
import type { ImageResult, RepairResult } from '../../core/results/image';
import type {
  CodewordPosition,
  CodewordQuery,
  ColumnStats,
  DataPosition,
  DecodedPages,
  PageRange,
  RawPages,
  SearchQuery,
} from '../../core/results/pages';
import type { Progress } from '../../core/results/progress';
import type { Estimate, ScanResult, ScanUpdate } from '../../core/results/scan';
import type { Ranking } from '../../presets/rank';

export type PageSizes = Pick<Geometry, 'pageSize' | 'oobSize'>;
export type ThemeChoice = 'system' | 'light' | 'dark';

export interface DumpFiles {
  readonly paths: readonly string[];
  readonly oobFile?: string;
  readonly join?: 'concat' | 'interleave';
}

/** All that decides which bytes a dump spells out. */
export interface DumpSetup {
  readonly files: DumpFiles;
  readonly form: DumpForm;
  /** Only where files are woven together page by page. */
  readonly pageSizes?: PageSizes;
}

export interface OpenDump {
  /** Names the dump in requests. Another setup of the same files has another id. */
  readonly id: number;
  readonly setup: DumpSetup;
  readonly size: number;
  /** Where the files themselves tell them, as a text capture does. */
  readonly pageSizes?: PageSizes;
  readonly warnings: readonly string[];
}

/** A config's text, and the bytes of the key files that it names. */
export interface ConfigText {
  readonly text: string;
  readonly keyFiles: Readonly<Record<string, Uint8Array>>;
  readonly path?: string;
}

export interface Work {
  readonly files: DumpFiles;
  readonly document: ConfigText;
}

export interface LaunchArguments {
  readonly files?: DumpFiles;
  readonly form: DumpForm;
  readonly configFile?: string;
  readonly preset?: string;
  readonly parameters: PresetParameters;
}

export interface Preferences {
  readonly theme: ThemeChoice;
  readonly recentDumps: readonly DumpFiles[];
}

export interface Startup {
  readonly launch?: LaunchArguments;
  /** Edits that a crash cut short. */
  readonly recovered?: Work;
  readonly preferences: Preferences;
  readonly problems: readonly string[];
}

/** What a file is chosen for. The purposes in the second line give the right to write there. */
// prettier-ignore
export type Purpose =
  | 'dump' | 'oobFile' | 'config' | 'keyFile' | 'userData' | 'chipRecord' | 'reads'
  | 'saveConfig' | 'saveImage' | 'exportFolder' | 'mountFolder';

interface Message<Params, Reply, Update = never> {
  params: Params;
  reply: Reply;
  update: Update;
}

type OnDump<Params = unknown> = { readonly dump: number } & Params;
type WithConfig<Params = unknown> = OnDump<{ readonly config: Config } & Params>;

/** Every path in a request must be one that the user chose: by dialog, drop, argument or recent file. */
export interface Requests {
  start: Message<null, Startup>;
  /** Empty if the user backs out. */
  choosePaths: Message<{ purpose: Purpose; suggestedName?: string }, string[]>;
  readSmallFile: Message<{ path: string }, Uint8Array>;
  showInFolder: Message<{ path: string }, void>;
  setTheme: Message<{ theme: ThemeChoice }, void>;
  /** Keeps the menus and the recovery data up to date. */
  reportState: Message<{ hasDump: boolean; unsaved?: Work }, void>;
  askAboutUnsaved: Message<null, 'save' | 'discard' | 'cancel'>;
  closeWindow: Message<null, void>;

  writeSample: Message<null, string>;
  openDump: Message<DumpSetup, OpenDump>;
  readConfig: Message<{ path: string }, ConfigText>;
  saveConfig: Message<ConfigText & { path: string }, void>;

  readRaw: Message<OnDump<{ geometry: Geometry; range: PageRange }>, RawPages>;
  readPages: Message<OnDump<{ layout: Layout; range: PageRange }>, DecodedPages>;
  columnStats: Message<OnDump<{ geometry: Geometry; range?: PageRange }>, ColumnStats>;
  estimate: Message<WithConfig, Estimate>;
  scan: Message<WithConfig, ScanResult, ScanUpdate>;
  findCodeword: Message<WithConfig<{ query: CodewordQuery }>, CodewordPosition | null>;
  search: Message<WithConfig<{ query: SearchQuery }>, DataPosition | null>;

  guessGeometry: Message<OnDump<{ hints: GeometryHints }>, GeometryGuess | null>;
  rankPresets: Message<OnDump<{ hints: GeometryHints }>, Ranking>;
  resolvePreset: Message<OnDump<{ name: string; parameters: PresetParameters }>, Config>;
  detect: Message<
    OnDump<GeometryHints & { painted?: Layout; presets?: boolean; blind?: boolean }>,
    Detection
  >;
  findVariants: Message<WithConfig<{ layout: string }>, Variant[]>;

  /** Null if the user declines to replace an earlier export. */
  export: Message<
    WithConfig<{ directory: string; configFile?: string } & Omit<ExportOptions, 'force'>>,
    ExportResult | null
  >;
  encode: Message<
    { config: Config; data: string; output: string; partition?: string; withSpare?: boolean },
    ImageResult
  >;
  repair: Message<WithConfig<{ output: string }>, RepairResult>;
}

export type RequestName = keyof Requests;
export type Params<Name extends RequestName> = Requests[Name]['params'];
export type Reply<Name extends RequestName> = Requests[Name]['reply'];
export type Update<Name extends RequestName> = Requests[Name]['update'];

export interface Failure {
  /** `input` is the user's to mend, `refused` broke this protocol, and `fault` is a bug. */
  readonly kind: 'input' | 'cancelled' | 'refused' | 'fault';
  readonly message: string;
}

export type Outcome<Value> = { readonly value: Value } | { readonly failure: Failure };

/** What a menu item asks the window to do. */
// prettier-ignore
export type Command =
  | 'openDump' | 'openSample' | 'reloadDump' | 'closeDump' | 'openConfig' | 'saveConfig' | 'saveConfigAs'
  | 'export' | 'exportOptions' | 'encode' | 'repair' | 'closeWindow'
  | 'undo' | 'redo' | 'find' | 'goTo'
  | 'viewRaw' | 'viewCorrected' | 'viewUser'
  | 'detect' | 'tables' | 'chip' | 'merge' | 'mount' | 'shortcuts';

/** From the main process to the window. */
export type WindowEvent =
  | { readonly type: 'progress'; readonly request: number; readonly progress: Progress }
  | { readonly type: 'update'; readonly request: number; readonly update: Update<RequestName> }
  | { readonly type: 'command'; readonly command: Command }
  | { readonly type: 'open'; readonly files: DumpFiles }
  | { readonly type: 'preferences'; readonly preferences: Preferences };

export const CHANNELS = { request: 'request', cancel: 'cancel', drop: 'drop', event: 'event' } as const;

/** What the preload script gives the page, as `window.nandscope`. */
export interface Bridge {
  request<Name extends RequestName>(
    id: number,
    name: Name,
    params: Params<Name>,
  ): Promise<Outcome<Reply<Name>>>;
  cancel(id: number): void;
  /** The paths of files that were really dropped. A file that the page made up has none. */
  acceptDrop(files: readonly File[]): Promise<string[]>;
  listen(listener: (event: WindowEvent) => void): void;
}
