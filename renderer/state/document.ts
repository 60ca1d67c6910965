import { create } from 'zustand';
import { DEFAULT_PAGES_PER_BLOCK, makeLayout, wholeChipConfig } from '../../core/layout/layout';
import type { Config, Geometry } from '../../core/layout/model';
import { record, startHistory, stepBack, stepForward, type History } from './history';
import { revisionOf, withConfig, withText, type Revision } from './revision';

export const COMMON_GEOMETRY: Geometry = {
  pageSize: 2048,
  oobSize: 64,
  pagesPerBlock: DEFAULT_PAGES_PER_BLOCK,
};

/** A pause this long ends a run of typing, so that undo takes back a phrase rather than everything. */
const TYPING_PAUSE_MS = 1000;

export interface DocumentState extends History<Revision> {
  /** The text as it was opened or last saved. */
  readonly savedText: string;
  /** Shown and counted in place of the config, with no undo step. */
  readonly preview?: Config;
}

export function blankConfig(geometry: Geometry): Config {
  return wholeChipConfig(makeLayout(geometry));
}

/** Nothing is painted yet. */
export function isBlank({ layouts }: Config): boolean {
  return layouts.every(({ user, codewords }) => user.length === 0 && codewords.length === 0);
}

export const BLANK_REVISION = revisionOf(blankConfig(COMMON_GEOMETRY));

export const useDocument = create<DocumentState>(() => ({ ...startHistory(BLANK_REVISION), savedText: '' }));

export const shownConfig = ({ preview, present }: DocumentState) => preview ?? present.config;
export const hasUnsavedEdits = ({ present, savedText }: DocumentState) =>
  !present.untouched && present.text !== savedText;

/** The config to draw and count: the preview if there is one. */
export const useConfig = () => useDocument(shownConfig);

export function startDocument(revision: Revision, savedText = revision.text) {
  useDocument.setState({ ...startHistory(revision), savedText }, true);
}

/** Records that `saved` is now the file `path`. So are the revisions around it, for undo to keep the name. */
export function markSaved(saved: Revision, path: string) {
  const rename = (each: Revision) => (each.path === saved.path ? { ...each, path, untouched: false } : each);
  useDocument.setState(({ past, present, future }) => ({
    past: past.map(rename),
    present: rename(present),
    future: future.map(rename),
    savedText: saved.text,
  }));
}

function travel(move: (state: DocumentState) => History<Revision>) {
  useDocument.setState((state) => ({ gesture: undefined, ...move(state), preview: undefined }));
}

export function commitRevision(revision: Revision, gesture?: unknown) {
  travel((state) => record(state, revision, gesture));
}

/**
 * One undo step, which keeps the text's comments. Consecutive edits with the same `gesture` share a step, so
 * pass a fresh symbol for each drag. Editing a preview adopts it.
 */
export function editConfig(edit: (config: Config) => Config, gesture?: unknown) {
  const state = useDocument.getState();
  const config = edit(shownConfig(state));
  if (config !== state.present.config) commitRevision(withConfig(state.present, config), gesture);
}

/** Takes a preset or a detected config as one undo step. What is known of this dump and chip stays. */
export function applyConfig(config: Config) {
  commitRevision(revisionOf(onThisDump(config)));
}

export function previewConfig(config: Config | undefined) {
  useDocument.setState({ preview: config && onThisDump(config) });
}

function onThisDump(config: Config): Config {
  const { form, blockOverrides } = useDocument.getState().present.config;
  return { ...(form && { form }), ...(blockOverrides && { blockOverrides }), ...config };
}

let typing = { until: 0 };

/** From the editor. The text is kept as typed; while it has errors, the last good config stays in force. */
export function typeText(text: string) {
  const { present } = useDocument.getState();
  if (text === present.text) return;
  if (Date.now() > typing.until) typing = { until: 0 };
  typing.until = Date.now() + TYPING_PAUSE_MS;
  commitRevision(withText(present, { ...present, text }), typing);
}

export const undo = () => travel(stepBack);
export const redo = () => travel(stepForward);
