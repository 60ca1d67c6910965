/** The window's main process. It holds the engine and the user's choices, and draws nothing. */
import { app, Menu, session } from 'electron';
import { InputError } from '../../core/errors';
import { Engine } from '../engine';
import { CHANNELS, type WindowEvent } from '../protocol';
import { parseArguments, userArguments, type WindowArguments } from './arguments';
import { ChosenPaths } from './chosen-paths';
import { Dumps } from './dumps';
import type { Context } from './handlers/context';
import { fileHandlers } from './handlers/files';
import { mountHandlers } from './handlers/mounts';
import { operationHandlers } from './handlers/operations';
import { sessionHandlers } from './handlers/session';
import { Dispatcher } from './ipc/dispatcher';
import { listenTo } from './ipc/listen';
import { manageLifetime } from './lifetime';
import { Recovery } from './recovery';
import { confineSession, PAGE_URL, registerPageScheme } from './security';
import { Settings } from './settings';
import { createWindow } from './window';

/** Whoever started the app may have no terminal, so a bad argument is also shown in the window. */
function readArguments(): WindowArguments | InputError {
  try {
    return parseArguments(userArguments(process.argv, process.defaultApp === true));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.error(error.message);
    return error;
  }
}

async function openWindow() {
  const launch = readArguments();
  const engine = new Engine({
    threads: launch instanceof InputError ? undefined : launch.threads,
    background: true,
  });
  engine.warmUp();
  await app.whenReady();
  confineSession(session.defaultSession);

  const settings = new Settings(app.getPath('userData'));
  const window = createWindow(settings);
  const send = (event: WindowEvent) => {
    if (!window.isDestroyed()) window.webContents.send(CHANNELS.event, event);
  };
  const context: Context = {
    window,
    engine,
    settings,
    send,
    dumps: new Dumps(engine),
    chosen: new ChosenPaths(),
    recovery: new Recovery(app.getPath('userData')),
  };
  const operations = operationHandlers(context);
  const mounts = mountHandlers(context, operations.mount);
  const handlers = {
    ...sessionHandlers(context, launch),
    ...fileHandlers(context),
    ...operations,
    ...mounts.handlers,
  };
  const dispatcher = new Dispatcher(handlers, send);
  listenTo(window.webContents, dispatcher, context.chosen);
  manageLifetime(context, dispatcher, mounts.unmountAll);
  await window.loadURL(PAGE_URL);
}

registerPageScheme();
// Spares Electron the building of its default menu.
Menu.setApplicationMenu(null);
// Not awaited: the app becomes ready only once this module has loaded.
void openWindow();
