/** Playwright's `test`, with the app and a folder to work in. */
import { rmSync } from 'node:fs';
import { test as base, expect } from '@playwright/test';
import { launchApp, makeTempFolder, type RunningApp } from './launch';
import { answerPrompts, dropFiles, pickMenuItem } from './tools';
import { button } from './window';

export { expect };

interface Fixtures {
  /** It is removed afterwards. */
  folder: string;
  /** An app of the test's own, for arguments, settings, crashes and quitting. It is closed afterwards. */
  launch: typeof launchApp;
  /** Drops files on an app that the tests share, which saves a start. Its page is loaded afresh for each test. */
  open: (...files: string[]) => Promise<RunningApp>;
}

async function tidyUp(running: RunningApp) {
  const { page } = running;
  await answerPrompts(running, 'Discard');
  if (!(await button(page, 'Try the sample').isVisible())) await pickMenuItem(running, 'closeDump');
  await page.locator('.welcome').waitFor();
  await page.emulateMedia({ colorScheme: null });
  await page.reload();
}

export const test = base.extend<Fixtures, { sharedApp: RunningApp }>({
  folder: async ({}, use) => {
    const folder = makeTempFolder();
    await use(folder);
    rmSync(folder, { recursive: true, force: true });
  },
  launch: async ({ folder }, use) => {
    const running: RunningApp[] = [];
    await use(async (args, options) => {
      running.push(await launchApp(args, { cwd: folder, ...options }));
      return running[running.length - 1];
    });
    for (const app of running) await app.close();
  },
  sharedApp: [
    async ({}, use) => {
      const running = await launchApp();
      await use(running);
      await running.close();
    },
    { scope: 'worker' },
  ],
  // It names the folder so that the dump is closed before the folder goes.
  open: async ({ sharedApp, folder: _ }, use, testInfo) => {
    const { page } = sharedApp;
    await use(async (...files) => {
      await page.locator('.welcome').waitFor();
      if (files.length === 0) return sharedApp;
      await dropFiles(page, ...files);
      await page.getByRole('status').waitFor();
      return sharedApp;
    });
    // After a failure, Playwright starts another worker, and with it another app.
    if (testInfo.status === 'passed') await tidyUp(sharedApp);
  },
});
