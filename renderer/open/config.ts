/** Opening and saving the config's file. No step here drops unsaved edits without a question. */
import { storedForm, type DumpForm } from '../../core/input';
import type { ConfigText, Params } from '../../electron/protocol';
import {
  commitRevision,
  hasUnsavedEdits,
  INVALID_TEXT,
  markSaved,
  savedFile,
  switchDocument,
  useDocument,
} from '../state/document';
import { useDumpStore } from '../state/dump';
import { withForm } from '../state/form';
import { dismissNotice, notify } from '../state/notices';
import { choosePath, request } from '../state/request';
import { revisionOf, textProblem, withConfig, withText, type Revision } from '../state/revision';
import { finishDraft } from '../ui/drafts';
import { fileStem } from '../ui/format';

const SAVED = 'saved';

/** A broken config still goes into the editor, where it can be mended. */
export function readRevision(before: Revision, source: ConfigText): Revision {
  const revision = withText(before, source);
  const problem = textProblem(revision);
  if (problem) notify({ topic: INVALID_TEXT, tone: 'danger', text: problem });
  return revision;
}

/** Adds the dump's form to a config that was just opened. That is no edit of the user's. */
export function inForm(revision: Revision, form: DumpForm): Revision {
  const config = withForm(revision.config, storedForm(form) ?? {});
  const unchanged =
    JSON.stringify(storedForm(config.form)) === JSON.stringify(storedForm(revision.config.form));
  return unchanged || revision.isInvalid ? revision : { ...withConfig(revision, config), untouched: true };
}

/** Offers to save any unsaved edits. False if the user would rather keep working on them. */
async function mayLeaveEdits(): Promise<boolean> {
  finishDraft();
  if (!hasUnsavedEdits(useDocument.getState())) return true;
  const answer = await request('askAboutUnsaved', { what: 'config' });
  return answer === 'save' ? saveConfig() : answer === 'discard';
}

/** One undo step. A config that names no dump form keeps the present one. */
async function loadConfig(path: string) {
  const source = await request('readConfig', { path });
  const { present } = useDocument.getState();
  const opened = readRevision(present, source);
  switchDocument(inForm(opened, opened.config.form ?? present.config.form ?? {}), source);
}

export async function openConfig(given?: string) {
  const path = given ?? (await choosePath('config'));
  if (path !== undefined && (await mayLeaveEdits())) await loadConfig(path);
}

/** Leaves the text and its file behind, and goes on with the config that is in force. */
export async function newConfig() {
  if (await mayLeaveEdits()) switchDocument(revisionOf(useDocument.getState().present.config));
}

/** A name for an output, after the open dump's. */
export function nameAfterDump(ending: string): string {
  return fileStem(useDumpStore.getState().dump?.files.paths[0] ?? 'layout') + ending;
}

/** The request that saves a revision as `path`. */
export function savingOf(revision: Revision, path: string): Params<'saveConfig'> {
  const { text, config, isInvalid } = revision;
  return { path, text, config: isInvalid ? undefined : config, openedFrom: revision.path };
}

export function reportSaved(revision: Revision, path: string) {
  const problem = textProblem({ ...revision, path });
  dismissNotice(SAVED);
  if (!problem) return notify({ topic: SAVED, tone: 'good', text: `Saved ${path}` });
  const text = `Saved ${path} as typed, but it is not a valid config yet. ${problem}`;
  notify({ topic: INVALID_TEXT, tone: 'warning', text });
}

/** False if the file no longer has the digest `expected`, and was therefore left alone. */
async function write(path: string, expected?: string): Promise<boolean> {
  const { present } = useDocument.getState();
  const file = await request('saveConfig', { ...savingOf(present, path), expected });
  if (!file) return false;
  // Key files may have got other names.
  if (file.text !== present.text && useDocument.getState().present === present)
    commitRevision(withText(present, { ...file, path: present.path }));
  markSaved(present, file);
  reportSaved(present, path);
  return true;
}

/** False if the user backs out. */
export async function saveConfigAs(): Promise<boolean> {
  const path = await choosePath('saveConfig', useDocument.getState().present.path ?? nameAfterDump('.toml'));
  return path !== undefined && write(path);
}

async function saveInPlace(): Promise<boolean> {
  const state = useDocument.getState();
  const { path } = state.present;
  if (path === undefined) return saveConfigAs();
  if (await write(path, savedFile(state)?.digest ?? '')) return true;

  const answer = await request('askAboutChangedFile', { path });
  if (answer === 'overwrite') return write(path);
  if (answer === 'saveAs') return saveConfigAs();
  if (answer === 'reload') await loadConfig(path);
  return false;
}

let lastSave: Promise<unknown> = Promise.resolve();

/** False if the user backs out. Saves take turns, or a second would take the first for an outside change. */
export function saveConfig(): Promise<boolean> {
  const saving = lastSave.then(saveInPlace, saveInPlace);
  lastSave = saving;
  return saving;
}
