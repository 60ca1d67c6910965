import type { Params, WindowEvent } from '../../electron/protocol';
import { saveConfig } from '../open/config';
import { openFiles } from '../open/dump';
import { hasUnsavedEdits, useDocument } from '../state/document';
import { useDumpStore } from '../state/dump';
import { reportError } from '../state/notices';
import { usePreferences } from '../state/preferences';
import { deliverProgress, deliverUpdate, request } from '../state/request';
import { baseName } from '../ui/format';
import { runCommand } from './commands';

async function handle(event: WindowEvent) {
  switch (event.type) {
    case 'progress':
      return deliverProgress(event.request, event.progress);
    case 'update':
      return deliverUpdate(event.request, event.update);
    case 'command':
      return runCommand(event.command);
    case 'saveAndClose':
      return (await saveConfig()) && request('closeWindow', null);
    case 'open':
      return openFiles(event.files);
    case 'preferences':
      return usePreferences.setState(event.preferences);
  }
}

let reported: Params<'reportState'> = { hasDump: false };

function reportState() {
  const files = useDumpStore.getState().dump?.setup.files;
  const state = useDocument.getState();
  const { text, keyFiles, path } = state.present;
  const unsaved = files && hasUnsavedEdits(state) ? { files, document: { text, keyFiles, path } } : undefined;
  const hasDump = files !== undefined;
  document.title = files ? `${unsaved ? '• ' : ''}${baseName(files.paths[0])} – nandscope` : 'nandscope';
  if (!unsaved && !reported.unsaved && hasDump === reported.hasDump) return;
  reported = { hasDump, unsaved };
  request('reportState', reported).catch(reportError);
}

/** Follows the main process's events, and keeps it told of what a crash or a close would lose. */
export function connectToMain() {
  window.nandscope.listen((event) => void handle(event).catch(reportError));
  useDocument.subscribe(reportState);
  useDumpStore.subscribe(reportState);
}
