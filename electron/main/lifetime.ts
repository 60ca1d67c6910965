import { setImmediate, setTimeout } from 'node:timers/promises';
import { app } from 'electron';
import type { Context } from './handlers/context';
import { WRITING_OPERATIONS } from './handlers/operations';
import type { Dispatcher } from './ipc/dispatcher';
import { askAboutUnsaved, confirm } from './prompts';
import { PAGE_URL } from './security';

/** How long cancelled jobs get to remove their unfinished files. */
const CLEAN_UP_MS = 5000;
/** A page that keeps crashing is not loaded for ever. */
const MOST_CRASHES = 5;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Asks before a close loses edits or an unfinished file, outlives a crash of the page, and exits tidily. */
export function manageLifetime(context: Context, dispatcher: Dispatcher, unmountAll: () => Promise<unknown>) {
  const { window, engine, dumps, recovery, send } = context;
  const isWriting = () => dispatcher.isRunning(...WRITING_OPERATIONS);

  async function mayClose(): Promise<boolean> {
    const detail = 'If you quit now, it is cancelled and leaves no file.';
    if (isWriting() && !(await confirm(window, 'Quit', 'A file is still being written.', detail)))
      return false;
    if (!recovery.unsaved) return true;
    const answer = await askAboutUnsaved(window, { what: recovery.unsaved.kept ? 'case' : 'config' });
    if (answer === 'save') send({ type: 'saveAndClose' });
    if (answer === 'discard') recovery.keep(undefined);
    return answer === 'discard';
  }

  async function exit() {
    recovery.flush();
    const cleanUp = Promise.all([dispatcher.cancelAll(), unmountAll()]).then(() => engine.close());
    await Promise.race([cleanUp, setTimeout(CLEAN_UP_MS)]).finally(() => app.exit());
  }

  let isAsking = false;
  window.on('close', async (event) => {
    if (recovery.hasDraft) {
      // The page takes in the typed value, and then closes the window itself. If it hangs, a second click does.
      recovery.hasDraft = false;
      event.preventDefault();
      return send({ type: 'command', command: 'closeWindow' });
    }
    if (!recovery.unsaved && !isWriting()) return;
    event.preventDefault();
    if (isAsking) return;
    isAsking = true;
    if (await mayClose().finally(() => (isAsking = false))) window.destroy();
  });

  let crashes = 0;
  window.webContents.on('render-process-gone', async (_, { reason }) => {
    if (reason === 'clean-exit') return;
    recovery.abandon();
    if (++crashes > MOST_CRASHES) return exit();
    // Loading a page from within this event crashes the main process too.
    await Promise.all([dispatcher.cancelAll(), setImmediate()]);
    dumps.close();
    if (!window.isDestroyed()) await window.loadURL(PAGE_URL);
  });

  app.on('window-all-closed', () => app.quit());
  app.on('will-quit', (event) => {
    event.preventDefault();
    void exit();
  });
  // Nobody is there to answer a prompt, so unsaved edits are left for recovery.
  for (const signal of SIGNALS) process.on(signal, exit);
}
