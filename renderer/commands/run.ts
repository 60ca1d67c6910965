/** Any part of the window can run a command by name, without importing the part that carries it out. */
import { InputError } from '../../core/errors';
import { COMMANDS, type Command } from '../../electron/protocol';
import { editConfig } from '../state/document';
import { useDumpStore } from '../state/dump';
import { dismissError, reportError } from '../state/notices';
import { finishDraft } from '../ui/drafts';

export type Actions = Record<Command, () => unknown>;

let actions: Actions | undefined;

export function setActions(all: Actions) {
  actions = all;
}

/** They act on the config, which to the user is what the window shows: a preview and a typed value included. */
const USES_CONFIG: readonly Command[] = [
  'saveConfig',
  'saveConfigAs',
  'saveCase',
  'saveCaseAs',
  'export',
  'exportOptions',
  'extract',
  'extractOptions',
  'encode',
  'patch',
  'repair',
  'tables',
  'merge',
  'mount',
  'compare',
  'timeline',
  'chipStage',
  'filesStage',
  'caseStage',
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
    await actions?.[command]();
  } catch (error) {
    reportError(error);
  }
}
