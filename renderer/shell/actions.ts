/** What each command does. This is the one place that knows every part of the window. */
import { bookmarkSelection } from '../case/bookmarks';
import type { Actions } from '../commands/run';
import { exportPartitions, extractFiles, writeRepairedDump } from '../export/actions';
import { compareDumps, extractBatch, verifyRecord, writeTimeline } from '../export/checks';
import { showCurrentOnChip } from '../files/places';
import { saveSelection } from '../files/saving';
import { openFileSearch } from '../files/search';
import { openGoTo, openSearch } from '../grid/fields';
import { setView } from '../grid/viewStore';
import { openCase } from '../open/case';
import { newConfig, openConfig, saveConfig, saveConfigAs } from '../open/config';
import { chooseDump, closeDump, openSample, reopenDump } from '../open/dump';
import { saveCase, saveCaseAs } from '../open/work';
import { openDialog } from '../state/dialogs';
import { redo, undo } from '../state/document';
import { request } from '../state/request';
import { showStage, type Stage, useStage } from '../state/stage';

const isIn = (stage: Stage) => useStage.getState().stage === stage;

export const ACTIONS: Actions = {
  openDump: chooseDump,
  openSample,
  reloadDump: reopenDump,
  closeDump,
  newConfig,
  openConfig,
  // In the Case stage, the usual key saves what is in view.
  saveConfig: () => (isIn('case') ? saveCase() : saveConfig()),
  saveConfigAs,
  openCase: () => openCase(),
  saveCase,
  saveCaseAs,
  bookmark: bookmarkSelection,
  export: exportPartitions,
  exportOptions: () => openDialog('export'),
  extract: extractFiles,
  extractOptions: () => openDialog('extract'),
  saveSelection,
  showOnChip: showCurrentOnChip,
  encode: () => openDialog('encode'),
  patch: () => openDialog('patch'),
  repair: writeRepairedDump,
  closeWindow: () => request('closeWindow', null),
  undo,
  redo,
  find: () => (isIn('files') ? openFileSearch() : openSearch()),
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
  compare: compareDumps,
  verify: () => verifyRecord(),
  batch: extractBatch,
  timeline: writeTimeline,
  shortcuts: () => openDialog('shortcuts'),
};
