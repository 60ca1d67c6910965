/**
 * Every message between the window and the main process. A request's name fixes the types of its parameters,
 * its reply and its updates. Any request can fail, report progress and be cancelled.
 */
import type { Case } from '../../core/case';
import type { Finding } from '../../core/findings';
import type { PresetParameters } from '../../core/detect/rank';
import type { DumpForm, DumpSpec, FileKey, PageSizes, SourcePlan } from '../../core/input';
import type { Config } from '../../core/layout/model';
import type { MountSummary } from '../../core/results/mount';
import type { Progress } from '../../core/results/progress';
import type { Command } from './commands';
import type { OperationRequests } from './operations';

export { COMMANDS, type Command } from './commands';
export type { OperationName } from './operations';

export type ThemeChoice = 'system' | 'light' | 'dark';

/** The share of its group that each pane takes, in percent. */
type PaneSizes = Record<string, number>;

export interface OpenDump {
  /** Names the dump in requests. Another form of the same files has another id. */
  readonly id: number;
  /** The files as the user named them, and how they fit together. The rest of the form is the config's. */
  readonly files: DumpSpec;
  /** All that has an effect on the bytes. */
  readonly spec: DumpSpec;
  /** Leads from a byte of the dump to its file. */
  readonly plan: SourcePlan;
  readonly size: number;
  /** Where the files themselves tell them, as a text capture does. */
  readonly pageSizes?: PageSizes;
  readonly findings: readonly Finding[];
}

/** A config's text, and the bytes of the key files that it names. */
export interface ConfigText {
  readonly text: string;
  readonly keyFiles: Readonly<Record<string, Uint8Array>>;
  readonly path?: string;
  /** Of the file's bytes when it was last read or written. */
  readonly digest?: string;
}

/** A case without its config, which is the document, and the file that it belongs in. */
export interface KeptCase {
  readonly case: Case;
  readonly path?: string;
}

export interface Work {
  readonly files: DumpSpec;
  readonly document: ConfigText;
  readonly kept?: KeptCase;
}

export interface LaunchArguments {
  readonly files?: DumpSpec;
  readonly form: DumpForm;
  readonly configFile?: string;
  readonly preset?: string;
  readonly parameters: PresetParameters;
}

export interface Preferences {
  readonly theme: ThemeChoice;
  readonly recentDumps: readonly DumpSpec[];
  readonly panes: Readonly<Record<string, PaneSizes>>;
}

export interface ListedMount extends MountSummary {
  /** The first file of the dump that it serves. */
  readonly source: string;
  readonly findings: readonly Finding[];
}

interface Startup {
  readonly launch?: LaunchArguments;
  /** Edits that a crash cut short. */
  readonly recovered?: Work;
  readonly preferences: Preferences;
  readonly problems: readonly string[];
}

/** What a file is chosen for. The purposes in the last line give the right to write there. */
// prettier-ignore
export type Purpose =
  | 'dump' | FileKey | 'config' | 'keyFile' | 'userData' | 'chipRecord' | 'reads' | 'case'
  | 'content' | 'otherDump' | 'record' | 'batch'
  | 'saveConfig' | 'saveCase' | 'saveImage' | 'saveBody' | 'exportFolder' | 'extractFolder' | 'batchFolder' | 'mountFolder';

interface Message<Params, Reply, Update = never> {
  params: Params;
  reply: Reply;
  update: Update;
}

type OnDump<Params = unknown> = { readonly dump: number } & Params;

/** Every path in a request must be one that the user chose: by dialog, drop, argument or recent file. */
interface Requests extends OperationRequests {
  start: Message<null, Startup>;
  /** Empty if the user backs out. */
  choosePaths: Message<{ purpose: Purpose; suggestedName?: string }, string[]>;
  readSmallFile: Message<{ path: string }, Uint8Array>;
  showInFolder: Message<{ path: string }, void>;
  /** In the system's browser. */
  openReport: Message<{ path: string }, void>;
  savePanes: Message<{ group: string; sizes: PaneSizes }, void>;
  /** Keeps the menus and the recovery data up to date. A draft is text that a field has not handed on yet. */
  reportState: Message<{ hasDump: boolean; hasDraft?: boolean; unsaved?: Work }, void>;
  forgetRecovered: Message<null, void>;
  askAboutUnsaved: Message<{ what: 'config' | 'case' }, 'save' | 'discard' | 'cancel'>;
  askAboutChangedFile: Message<{ path: string }, 'saveAs' | 'overwrite' | 'reload' | 'cancel'>;
  closeWindow: Message<null, void>;

  writeSample: Message<null, string>;
  /** Reads the files afresh, and closes the dump before them once that has worked. */
  openDump: Message<DumpSpec, OpenDump>;
  /** The files of an open dump in another form. */
  reshapeDump: Message<OnDump<Omit<DumpSpec, 'paths'>>, OpenDump>;
  /** An id under which bytes `[start, end)` of an open dump pass for a dump of their own. */
  narrowDump: Message<OnDump<{ start: number; end: number }>, number>;
  closeDump: Message<null, void>;
  readConfig: Message<{ path: string }, ConfigText>;
  /**
   * Without `config` the text has errors, and is saved as it is. Key files may get other names. The reply is null,
   * and nothing is written, if the file's digest is not the `expected` one.
   */
  saveConfig: Message<
    { path: string; text: string; config?: Config; openedFrom?: string; expected?: string },
    ConfigText | null
  >;

  unmount: Message<{ mountPoint: string }, void>;
  /** `obstacle` says why this machine cannot mount. */
  listMounts: Message<null, { obstacle?: string; mounts: ListedMount[] }>;
}

export type RequestName = keyof Requests;
export type Params<Name extends RequestName> = Requests[Name]['params'];
export type Reply<Name extends RequestName> = Requests[Name]['reply'];
export type Update<Name extends RequestName> = Requests[Name]['update'];

export interface Failure {
  /** `input` is the user's to mend, `declined` their no to a question, `refused` broke this protocol, and `fault` is a bug. */
  readonly kind: 'input' | 'cancelled' | 'declined' | 'refused' | 'fault';
  readonly message: string;
}

export type Outcome<Value> = { readonly value: Value } | { readonly failure: Failure };

/** From the main process to the window. */
export type WindowEvent =
  | { readonly type: 'progress'; readonly request: number; readonly progress: Progress }
  | { readonly type: 'update'; readonly request: number; readonly update: Update<RequestName> }
  | { readonly type: 'command'; readonly command: Command }
  | { readonly type: 'saveAndClose' }
  | { readonly type: 'open'; readonly files: DumpSpec }
  | { readonly type: 'preferences'; readonly preferences: Preferences };

export const CHANNELS = {
  request: 'request',
  collect: 'collect',
  cancel: 'cancel',
  drop: 'drop',
  event: 'event',
} as const;

/** What the preload script gives the page, as `window.nandscope`. */
export interface Bridge {
  request<Name extends RequestName>(
    id: number,
    name: Name,
    params: Params<Name>,
    urgent?: boolean,
  ): Promise<Outcome<Reply<Name>>>;
  /** The outcome of the latest urgent request, if it comes within a few milliseconds. The page stands still for it. */
  collect(id: number): Outcome<unknown> | null;
  cancel(id: number): void;
  /** The paths of files that were really dropped. A file that the page made up has none. */
  acceptDrop(files: readonly File[]): Promise<string[]>;
  listen(listener: (event: WindowEvent) => void): void;
}
