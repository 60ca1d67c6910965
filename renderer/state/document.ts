/** The config that is being worked on: its text, its undo history, and what its file holds. */
import { create } from 'zustand';
import { DEFAULT_PAGES_PER_BLOCK, makeLayout, wholeChipConfig } from '../../core/layout/layout';
import type { Config, Geometry } from '../../core/layout/model';
import type { ConfigText } from '../../electron/protocol';
import { record, startHistory, stepBack, stepForward, type History } from './history';
import { dismissError, dismissNotice, notify } from './notices';
import { revisionOf, takesEdits, textProblem, withConfig, withText, type Revision } from './revision';
import { withTypedChange } from './text-change';

export const COMMON_GEOMETRY: Geometry = {
  pageSize: 2048,
  oobSize: 64,
  pagesPerBlock: DEFAULT_PAGES_PER_BLOCK,
};

/** A pause this long ends a run of typing, so that undo takes back a phrase rather than everything. */
const TYPING_PAUSE_MS = 1000;

/** The topic of the notices that say that the text is invalid. They leave once it is mended. */
export const INVALID_TEXT = 'invalid text';

/** A config's file as it was last read or written. After a crash, only the digest is known. */
type SavedFile = Partial<Pick<ConfigText, 'text' | 'digest' | 'path'>>;

export interface DocumentState extends History<Revision> {
  /** The latest first. There may be several, since undo can lead back to a config that was open before. */
  readonly savedFiles: readonly SavedFile[];
  /** Shown and counted in place of the config, with no undo step. */
  readonly preview?: Config;
  /** Counts the times that a whole config was put on show: from a file, a preset or a detection. */
  readonly arrivals: number;
}

export function blankConfig(geometry: Geometry): Config {
  return wholeChipConfig(makeLayout(geometry));
}

/** Nothing is painted yet. */
export function isBlank({ layouts }: Config): boolean {
  return layouts.every(({ user, codewords }) => user.length === 0 && codewords.length === 0);
}

export const BLANK_REVISION = revisionOf(blankConfig(COMMON_GEOMETRY));

export const useDocument = create<DocumentState>(() => ({
  ...startHistory(BLANK_REVISION),
  savedFiles: [],
  arrivals: 0,
}));

export const shownConfig = ({ preview, present }: DocumentState) => preview ?? present.config;

/** The config to draw and count: the preview if there is one. */
export const useConfig = () => useDocument(shownConfig);

/** What the editor shows: the text as it would be if the preview were applied. */
export function shownRevision({ present, preview }: Pick<DocumentState, 'present' | 'preview'>): Revision {
  return preview && takesEdits(present) ? withOffer(present, preview) : present;
}

export function savedFile({ present, savedFiles }: DocumentState): SavedFile | undefined {
  return savedFiles.find(({ path }) => path !== undefined && path === present.path);
}

/** The file that holds just the present text, if there is one. */
export function savedPath(state: DocumentState): string | undefined {
  return savedFile(state)?.text === state.present.text ? state.present.path : undefined;
}

export const hasUnsavedEdits = (state: DocumentState) =>
  !state.present.untouched && savedPath(state) === undefined;

const countArrival = () => useDocument.setState(({ arrivals }) => ({ arrivals: arrivals + 1 }));

function rememberFile(file: SavedFile) {
  useDocument.setState(({ savedFiles }) => ({
    savedFiles: [file, ...savedFiles.filter(({ path }) => path !== file.path)],
  }));
}

/** Starts a new history. `file` is where the revision was read from. */
export function startDocument(revision: Revision, file?: SavedFile) {
  const arrivals = useDocument.getState().arrivals + 1;
  useDocument.setState({ ...startHistory(revision), savedFiles: file ? [file] : [], arrivals }, true);
}

/** Takes another config, with its own file or none, as one undo step. */
export function switchDocument(revision: Revision, file?: SavedFile) {
  if (file) rememberFile(file);
  commitRevision(revision);
  countArrival();
}

/** Records that `saved` was written as `file`. The revisions around it take the name too, for undo to keep it. */
export function markSaved(saved: Revision, file: ConfigText) {
  const rename = (each: Revision) =>
    each.path === saved.path ? { ...each, path: file.path, untouched: false } : each;
  rememberFile(file);
  useDocument.setState(({ past, present, future }) => ({
    past: past.map(rename),
    present: rename(present),
    future: future.map(rename),
  }));
}

function travel(move: (state: DocumentState) => History<Revision>) {
  useDocument.setState((state) => ({ gesture: undefined, ...move(state), preview: undefined }));
  dismissError();
  if (!useDocument.getState().present.isInvalid) dismissNotice(INVALID_TEXT);
}

export function commitRevision(revision: Revision, gesture?: unknown) {
  travel((state) => record(state, revision, gesture));
}

/** Tells the user why, if the config cannot be edited just now. */
function mayEdit({ present }: DocumentState): boolean {
  if (takesEdits(present)) return true;
  notify({
    topic: INVALID_TEXT,
    tone: 'warning',
    text: `Painting and other edits wait until the TOML is valid, so that none of its text is lost. ${textProblem(present)}`,
  });
  return false;
}

/**
 * One undo step, which keeps the text's comments. Consecutive edits with the same `gesture` share a step, so
 * pass a fresh symbol for each drag. Editing a preview adopts it. False if the text has to be mended first.
 */
export function editConfig(edit: (config: Config) => Config, gesture?: unknown): boolean {
  const state = useDocument.getState();
  const config = edit(shownConfig(state));
  if (config === state.present.config) return true;
  if (!mayEdit(state)) return false;
  commitRevision(withConfig(state.present, config), gesture);
  return true;
}

/** An offered config is written into the user's text like any edit, so the comments and the file name stay. */
function withOffer(present: Revision, config: Config): Revision {
  return present.untouched && present.path === undefined ? revisionOf(config) : withConfig(present, config);
}

/** Takes a preset or a detected config as one undo step. False if the text has to be mended first. */
export function applyConfig(config: Config): boolean {
  const state = useDocument.getState();
  if (!mayEdit(state)) return false;
  switchDocument(withOffer(state.present, onThisDump(config)));
  return true;
}

export function previewConfig(config: Config | undefined) {
  useDocument.setState({ preview: config && onThisDump(config) });
  countArrival();
}

/** Adds what is known of this dump and chip, which no preset can know. */
function onThisDump(config: Config): Config {
  const { form, blockOverrides } = useDocument.getState().present.config;
  return { ...(form && { form }), ...(blockOverrides && { blockOverrides }), ...config };
}

let typing = { until: 0 };

/** From the editor. The text is kept as typed; while it has errors, the last good config stays in force. */
export function typeText(typed: string) {
  const shown = shownRevision(useDocument.getState());
  const text = withTypedChange(shown.text, typed);
  if (text === shown.text) return;
  if (Date.now() > typing.until) typing = { until: 0 };
  typing.until = Date.now() + TYPING_PAUSE_MS;
  commitRevision(withText(shown, { ...shown, text }), typing);
}

export const undo = () => travel(stepBack);
export const redo = () => travel(stepForward);
