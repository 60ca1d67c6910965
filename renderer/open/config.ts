import { describeDiagnostic } from '../../core/config';
import type { DumpForm } from '../../core/layout/model';
import type { ConfigText } from '../../electron/protocol';
import { commitRevision, hasUnsavedEdits, markSaved, useDocument } from '../state/document';
import { useDumpStore } from '../state/dump';
import { dismissNotice, notify } from '../state/notices';
import { choosePath, request } from '../state/request';
import { withConfig, withText, type Revision } from '../state/revision';
import { baseName, fileStem } from '../ui/format';
import { tidyForm, withForm } from './form';

const TOPIC = 'config';

/** Why a revision's text cannot be read, if it cannot. */
export function textProblem({ lastGoodText, diagnostics, path }: Revision): string | undefined {
  return lastGoodText === undefined ? undefined : describeDiagnostic(diagnostics[0], path && baseName(path));
}

/** A broken config still goes into the editor, where it can be mended. */
export function readRevision(before: Revision, source: ConfigText): Revision {
  const revision = withText(before, source);
  const problem = textProblem(revision);
  if (problem) notify({ topic: TOPIC, tone: 'danger', text: problem });
  else dismissNotice(TOPIC);
  return revision;
}

export function inForm(revision: Revision, form: DumpForm): Revision {
  const config = withForm(revision.config, tidyForm(form));
  const unchanged = JSON.stringify(tidyForm(config.form)) === JSON.stringify(tidyForm(revision.config.form));
  return unchanged || textProblem(revision) ? revision : { ...withConfig(revision, config), untouched: true };
}

/** Offers to save any unsaved edits. False if the user would rather keep working on them. */
export async function mayLeaveEdits(): Promise<boolean> {
  if (!hasUnsavedEdits(useDocument.getState())) return true;
  const answer = await request('askAboutUnsaved', null);
  return answer === 'save' ? saveConfig() : answer === 'discard';
}

/** One undo step, so the edits before it are not lost. A config that names no dump form keeps the present one. */
export async function openConfig(given?: string) {
  const path = given ?? (await choosePath('config'));
  if (path === undefined) return;
  const source = await request('readConfig', { path });
  const { present } = useDocument.getState();
  const opened = readRevision(present, source);
  commitRevision(inForm(opened, opened.config.form ?? present.config.form ?? {}));
  useDocument.setState({ savedText: source.text });
}

/** A name for an output, after the open dump's. */
export function nameAfterDump(ending: string): string {
  return fileStem(useDumpStore.getState().dump?.setup.files.paths[0] ?? 'layout') + ending;
}

export async function saveConfigAs(): Promise<boolean> {
  const { path } = useDocument.getState().present;
  return saveTo(await choosePath('saveConfig', path ?? nameAfterDump('.toml')));
}

/** False if the user backs out. */
export function saveConfig(): Promise<boolean> {
  const { path } = useDocument.getState().present;
  return path === undefined ? saveConfigAs() : saveTo(path);
}

async function saveTo(path: string | undefined): Promise<boolean> {
  if (path === undefined) return false;
  const { present } = useDocument.getState();
  const config = textProblem(present) ? undefined : present.config;
  const written = await request('saveConfig', { path, text: present.text, config });
  const saved =
    written.text === present.text ? present : withText(present, { ...written, path: present.path });
  if (saved !== present && useDocument.getState().present === present) commitRevision(saved);
  markSaved(saved, path);
  notify({ topic: TOPIC, tone: 'good', text: `Saved ${path}` });
  return true;
}
