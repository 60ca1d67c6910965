import { InputError } from '../../core/errors';
import { COMMANDS, type Command } from '../../electron/protocol';
import { exportPartitions, writeRepairedDump } from '../export/actions';
import { openGoTo, openSearch, setView } from '../grid/viewStore';
import { newConfig, openConfig, saveConfig, saveConfigAs } from '../open/config';
import { chooseDump, closeDump, openSample, reopenDump } from '../open/dump';
import { openDialog } from '../state/dialogs';
import { editConfig, redo, undo } from '../state/document';
import { useDumpStore } from '../state/dump';
import { dismissError, reportError } from '../state/notices';
import { request } from '../state/request';
import { finishDraft } from '../ui/drafts';

const ACTIONS: Record<Command, () => unknown> = {
  openDump: chooseDump,
  openSample,
  reloadDump: reopenDump,
  closeDump,
  newConfig,
  openConfig,
  saveConfig,
  saveConfigAs,
  export: exportPartitions,
  exportOptions: () => openDialog('export'),
  encode: () => openDialog('encode'),
  repair: writeRepairedDump,
  closeWindow: () => request('closeWindow', null),
  undo,
  redo,
  find: openSearch,
  goTo: openGoTo,
  viewRaw: () => setView('raw'),
  viewCorrected: () => setView('corrected'),
  viewUser: () => setView('user'),
  detect: () => openDialog('detect'),
  tables: () => openDialog('tables'),
  chip: () => openDialog('chip'),
  merge: () => openDialog('merge'),
  mount: () => openDialog('mount'),
  shortcuts: () => openDialog('shortcuts'),
};

/** They act on the config, which to the user is what the window shows: a preview and a typed value included. */
const USES_CONFIG: readonly Command[] = [
  'saveConfig',
  'saveConfigAs',
  'export',
  'exportOptions',
  'encode',
  'repair',
  'tables',
  'merge',
  'mount',
];

/** The one way in for menus, keys and buttons alike. */
export async function runCommand(command: Command): Promise<void> {
  if (!useDumpStore.getState().dump && !COMMANDS[command].worksWithoutDump) return;
  dismissError();
  try {
    const problem = finishDraft();
    if (USES_CONFIG.includes(command)) {
      if (problem) throw new InputError(problem);
      editConfig((shown) => shown);
    }
    await ACTIONS[command]();
  } catch (error) {
    reportError(error);
  }
}
