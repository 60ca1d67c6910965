/** The config and the case together: what a crash or a close would lose, and how it is saved. */
import { CASE_EXTENSION } from '../../core/case';
import type { Work } from '../../electron/protocol';
import { isCaseUnsaved, useCase } from '../state/case';
import { hasUnsavedEdits, savedFile, useDocument } from '../state/document';
import { useDumpStore } from '../state/dump';
import { notify } from '../state/notices';
import { choosePath, request } from '../state/request';
import { finishDraft } from '../ui/drafts';
import { nameAfterDump, saveConfig } from './config';

const hasUnsavedCase = () => isCaseUnsaved(useCase.getState(), useDocument.getState().present.text);

/** A config that has no file of its own is safe in the case's. */
function hasUnsavedConfig(): boolean {
  const state = useDocument.getState();
  return (
    hasUnsavedEdits(state) && (state.present.path !== undefined || useCase.getState().path === undefined)
  );
}

export function unsavedWork(): Work | undefined {
  const files = useDumpStore.getState().dump?.files;
  if (!files || !(hasUnsavedConfig() || hasUnsavedCase())) return undefined;
  const state = useDocument.getState();
  const { text, keyFiles, path } = state.present;
  const kept = { case: useCase.getState().case, path: useCase.getState().path };
  const document = { text, keyFiles, path, digest: savedFile(state)?.digest };
  return { files, document, ...(hasUnsavedCase() && { kept }) };
}

async function writeCase(path: string | undefined): Promise<boolean> {
  const dump = useDumpStore.getState().dump?.id;
  if (path === undefined || dump === undefined) return false;
  const { text, keyFiles } = useDocument.getState().present;
  const sent = useCase.getState().case;
  const reply = await request('saveCase', { dump, path, case: { ...sent, config: { text, keyFiles } } });
  const { evidence } = reply.case;
  const written = { ...sent, evidence };
  // The first save hashes the dump, and the user may have gone on typing.
  useCase.setState((state) => ({
    case: state.case === sent ? written : { ...state.case, evidence },
    path,
    saved: { case: written, configText: text },
  }));
  notify({ topic: 'saved', tone: 'good', text: `Saved ${path}` });
  return true;
}

/** False if the user backs out, like the next two. */
export async function saveCaseAs(): Promise<boolean> {
  return writeCase(await choosePath('saveCase', useCase.getState().path ?? nameAfterDump(CASE_EXTENSION)));
}

export function saveCase(): Promise<boolean> {
  const { path } = useCase.getState();
  return path === undefined ? saveCaseAs() : writeCase(path);
}

export async function saveWork(): Promise<boolean> {
  if (hasUnsavedCase() && !(await saveCase())) return false;
  return !hasUnsavedConfig() || saveConfig();
}

/** Offers to save whatever is unsaved. False if the user would rather keep working on it. */
export async function mayLeaveWork(): Promise<boolean> {
  finishDraft();
  const work = unsavedWork();
  if (!work) return true;
  const answer = await request('askAboutUnsaved', { what: work.kept ? 'case' : 'config' });
  return answer === 'save' ? saveWork() : answer === 'discard';
}
