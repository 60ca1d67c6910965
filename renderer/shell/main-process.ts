import type { Params, WindowEvent } from '../../electron/protocol';
import { runCommand } from '../commands/run';
import { openFiles } from '../open/dump';
import { saveWork, unsavedWork } from '../open/work';
import { useCase } from '../state/case';
import { useDocument } from '../state/document';
import { useDumpStore } from '../state/dump';
import { reportError } from '../state/notices';
import { usePreferences } from '../state/preferences';
import { deliverProgress, deliverUpdate, request } from '../state/request';
import { useDraft } from '../ui/drafts';
import { baseName } from '../ui/format';

async function handle(event: WindowEvent) {
  switch (event.type) {
    case 'progress':
      return deliverProgress(event.request, event.progress);
    case 'update':
      return deliverUpdate(event.request, event.update);
    case 'command':
      return runCommand(event.command);
    case 'saveAndClose':
      return (await saveWork()) && request('closeWindow', null);
    case 'open':
      return openFiles(event.files);
    case 'preferences':
      return usePreferences.setState(event.preferences);
  }
}

let reported: Params<'reportState'> = { hasDump: false, hasDraft: false };

function reportState() {
  const files = useDumpStore.getState().dump?.files;
  const unsaved = unsavedWork();
  const hasDump = files !== undefined;
  const hasDraft = useDraft.getState().finish !== undefined;
  document.title = files ? `${unsaved ? '• ' : ''}${baseName(files.paths[0])} – nandscope` : 'nandscope';
  if (!unsaved && !reported.unsaved && hasDump === reported.hasDump && hasDraft === reported.hasDraft) return;
  reported = { hasDump, hasDraft, unsaved };
  request('reportState', reported).catch(reportError);
}

/** Follows the main process's events, and keeps it told of what a crash or a close would lose. */
export function connectToMain() {
  window.nandscope.listen((event) => void handle(event).catch(reportError));
  useDocument.subscribe(reportState);
  useDumpStore.subscribe(reportState);
  useCase.subscribe(reportState);
  useDraft.subscribe(reportState);
}
