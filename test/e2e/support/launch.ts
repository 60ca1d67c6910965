import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron, type ElectronApplication, type Page } from '@playwright/test';
import { APP_FOLDER } from '../../../electron/engine/bundles';
import { findElectron, sandboxSwitches } from '../../../electron/launcher/locate';

export interface LaunchOptions {
  /** Settings and recovery data of an earlier launch. A fresh folder if absent. */
  userData?: string;
  cwd?: string;
  env?: Record<string, string>;
  /** A packaged app to run instead of the checkout. */
  executable?: string;
}

export interface RunningApp {
  app: ElectronApplication;
  page: Page;
  userData: string;
  /** Makes the next native open or save dialog answer with these paths. */
  answerDialog(...paths: string[]): Promise<void>;
  /** Ends the app without its prompt for unsaved edits. */
  close(): Promise<void>;
}

export const makeTempFolder = () => mkdtempSync(join(tmpdir(), 'nandscope-'));

/** Starts the built app in real Electron, with the arguments that a user would type. */
export async function launchApp(args: string[] = [], options: LaunchOptions = {}): Promise<RunningApp> {
  const executablePath = options.executable ?? findElectron()?.executable;
  if (!executablePath) throw new Error('Electron is missing. "npm run setup" gets it.');
  const userData = options.userData ?? makeTempFolder();
  const app = await _electron.launch({
    executablePath,
    args: [
      ...sandboxSwitches(),
      ...(options.executable ? [] : [APP_FOLDER]),
      `--user-data-dir=${userData}`,
      ...args,
    ],
    cwd: options.cwd,
    env: { ...process.env, ...options.env } as Record<string, string>,
    // Leave the theme to the app.
    colorScheme: null,
    timeout: 90_000,
  });
  const child = app.process();
  const exited = new Promise((resolve) => child.once('exit', resolve));
  return {
    app,
    page: await app.firstWindow({ timeout: 90_000 }),
    userData,
    answerDialog: (...paths) => answerDialog(app, paths),
    async close() {
      await app.evaluate(({ app }) => app.exit(0)).catch(() => child.kill('SIGKILL'));
      await exited;
      if (!options.userData) rmSync(userData, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

function answerDialog(app: ElectronApplication, paths: string[]) {
  return app.evaluate(({ dialog }, filePaths) => {
    const canceled = filePaths.length === 0;
    dialog.showOpenDialog = async () => ({ canceled, filePaths });
    dialog.showSaveDialog = async () => ({ canceled, filePath: filePaths[0] ?? '' });
  }, paths);
}
