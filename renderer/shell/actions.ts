/** What each command does. This is the one place that knows every part of the window. */
import { bookmarkSelection } from '../case/bookmarks';
import type { Actions } from '../commands/run';
import { exportPartitions, writeRepairedDump } from '../export/actions';
import { openGoTo, openSearch } from '../grid/fields';
import { setView } from '../grid/viewStore';
import { openCase } from '../open/case';
import { newConfig, openConfig, saveConfig, saveConfigAs } from '../open/config';
import { chooseDump, closeDump, openSample, reopenDump } from '../open/dump';
import { saveCase, saveCaseAs } from '../open/work';
import { openDialog } from '../state/dialogs';
import { redo, undo } from '../state/document';
import { request } from '../state/request';
import { showStage, useStage } from '../state/stage';

export const ACTIONS: Actions = {
  openDump: chooseDump,
  openSample,
  reloadDump: reopenDump,
  closeDump,
  newConfig,
  openConfig,
  // In the Case stage, the usual key saves what is in view.
  saveConfig: () => (useStage.getState().stage === 'case' ? saveCase() : saveConfig()),
  saveConfigAs,
  openCase: () => openCase(),
  saveCase,
  saveCaseAs,
  bookmark: bookmarkSelection,
  export: exportPartitions,
  exportOptions: () => openDialog('export'),
  encode: () => openDialog('encode'),
  repair: writeRepairedDump,
  closeWindow: () => request('closeWindow', null),
  undo,
  redo,
  find: openSearch,
  goTo: openGoTo,
  layoutStage: () => showStage('layout'),
  chipStage: () => showStage('chip'),
  filesStage: () => showStage('files'),
  caseStage: () => showStage('case'),
  viewRaw: () => setView('raw'),
  viewCorrected: () => setView('corrected'),
  viewUser: () => setView('user'),
  detect() {
    showStage('layout');
    openDialog('detect');
  },
  tables: () => openDialog('tables'),
  chip: () => openDialog('chip'),
  merge: () => openDialog('merge'),
  mount: () => openDialog('mount'),
  shortcuts: () => openDialog('shortcuts'),
};
