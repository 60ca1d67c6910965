import { basename, join } from 'node:path';
import { dialog, type BrowserWindow, type MessageBoxOptions } from 'electron';
import type { Params, Purpose, Reply } from '../protocol';
import { FILE_DIALOGS } from './file-dialogs';

const NAMES_SHOWN = 8;

/** Without a title, the box would be nameless in a list of windows. */
const ask = (window: BrowserWindow, options: MessageBoxOptions) =>
  dialog.showMessageBox(window, { title: 'nandscope', noLink: true, ...options });

/** Empty if the user backs out. */
export async function askForPaths(
  window: BrowserWindow,
  purpose: Purpose,
  folder = '',
  suggestedName = '',
): Promise<string[]> {
  const { title, buttonLabel, filters, properties } = FILE_DIALOGS[purpose];
  const start = join(folder, basename(suggestedName));
  const options = { title, buttonLabel, filters, ...(start !== '.' && { defaultPath: start }) };
  if (properties) {
    const { canceled, filePaths } = await dialog.showOpenDialog(window, { ...options, properties });
    return canceled ? [] : filePaths;
  }
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    ...options,
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  return canceled || !filePath ? [] : [filePath];
}

export async function askAboutUnsaved(
  window: BrowserWindow,
  { what }: Params<'askAboutUnsaved'>,
): Promise<Reply<'askAboutUnsaved'>> {
  const answers = ['save', 'discard', 'cancel'] as const;
  const { response } = await ask(window, {
    type: 'question',
    message: `Save your changes to the ${what}?`,
    detail: 'Unsaved edits will be lost if you do not.',
    buttons: ['Save', 'Discard', 'Cancel'],
    defaultId: answers.indexOf('save'),
    cancelId: answers.indexOf('cancel'),
  });
  return answers[response] ?? 'cancel';
}

export async function askAboutChangedFile(
  window: BrowserWindow,
  path: string,
): Promise<Reply<'askAboutChangedFile'>> {
  const answers = ['saveAs', 'overwrite', 'reload', 'cancel'] as const;
  const { response } = await ask(window, {
    type: 'warning',
    message: `${basename(path)} was changed by another program.`,
    detail: 'Overwrite loses that change. Reload takes it in place of your edits, which Undo brings back.',
    buttons: ['Save as…', 'Overwrite', 'Reload', 'Cancel'],
    defaultId: answers.indexOf('saveAs'),
    cancelId: answers.indexOf('cancel'),
  });
  return answers[response] ?? 'cancel';
}

/** True if the user picks `action` rather than Cancel. */
export async function confirm(window: BrowserWindow, action: string, message: string, detail: string) {
  const { response } = await ask(window, {
    type: 'warning',
    message,
    detail,
    buttons: [action, 'Cancel'],
    defaultId: 1,
    cancelId: 1,
  });
  return response === 0;
}

export function askToReplace(window: BrowserWindow, paths: readonly string[]): Promise<boolean> {
  const others = paths.length - NAMES_SHOWN;
  const listed = [...paths.slice(0, NAMES_SHOWN), ...(others > 0 ? [`and ${others} more`] : [])];
  const question =
    paths.length === 1 ? 'Replace the existing file?' : `Replace ${paths.length} existing files?`;
  return confirm(window, 'Replace', question, listed.join('\n'));
}
